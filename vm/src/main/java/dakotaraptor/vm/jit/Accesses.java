package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.cpu.Tlb;
import dakotaraptor.vm.fpu.Singles;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.memory.Ram;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/**
 * Writes loads and stores. Only a hit in the {@link Tlb} is translated; on a miss the region declines the instruction.
 *
 * <p>The accesses that a straight run makes through one base register share one look-up, for the whole span of their
 * offsets. A function's prologue, or a trap's saving of every register, thus costs one check.
 */
final class Accesses {
    /** A wider span is too likely to cross into another page. */
    private static final int MAX_SPAN = 320;

    private static final int ENTRY_BYTES = Tlb.ENTRY_WORDS * Long.BYTES;

    /** Offsets from a base register, the end excluded. */
    record Span(int start, int end, boolean writable) {
        static Span of(Node node) {
            return new Span(node.step.imm, node.step.imm + node.step.size, node.isStore());
        }

        Span with(Span other) {
            return new Span(Math.min(start, other.start), Math.max(end, other.end), writable || other.writable);
        }

        boolean covers(Span other) {
            return start <= other.start && end >= other.end && (writable || !other.writable);
        }
    }

    /** The offsets of the steps that check for others too. */
    final BitSet sharedChecks = new BitSet();

    private final Code code;
    private final RegisterLocals registers;
    private final RawMemory memory;
    private final long bias;

    /** By base register: the span known to hit, and the local that holds where in RAM the register points. */
    private final @Nullable Span[] checked = new Span[Reg.COUNT];

    private final int[] pointers;

    /** The set of base registers, in which {@code x0} counts. */
    private final long bases;

    Accesses(Code code, RegisterLocals registers, RawMemory memory, long bases) {
        this.code = code;
        this.registers = registers;
        this.memory = memory;
        bias = memory.bias();
        this.bases = bases;
        pointers = code.declare(bases);
    }

    /** Takes up the hart's present table, and the mask that keeps a byte offset on one of its entries. */
    void loadTlb() {
        assume(null);
        if (bases == 0) {
            return;
        }
        code.coreField("dataTlb", "[J");
        code.op(Opcodes.DUP);
        code.out.visitVarInsn(Opcodes.ASTORE, Code.TLB);
        code.op(Opcodes.ARRAYLENGTH);
        code.op(Opcodes.I2L);
        code.push(Long.BYTES);
        code.op(Opcodes.LMUL);
        code.add(-ENTRY_BYTES);
        code.store(Code.TLB_MASK);
    }

    /** The checks that hold both here and in {@code others}, if there are any others. */
    @Nullable
    Span[] sharedWith(@Nullable Span @Nullable [] others) {
        @Nullable Span[] shared = checked.clone();
        for (int i = 0; others != null && i < shared.length; i++) {
            Span ours = shared[i];
            Span theirs = others[i];
            shared[i] = ours == null || theirs == null
                    ? null
                    : ours.covers(theirs) ? theirs : theirs.covers(ours) ? ours : null;
        }
        return shared;
    }

    /** Replaces the checks known to hold; null is none. */
    void assume(@Nullable Span @Nullable [] checks) {
        for (int i = 0; i < checked.length; i++) {
            checked[i] = checks == null ? null : checks[i];
        }
    }

    /** Forgets the check through a register that has changed. */
    void forget(int register) {
        if (register < Reg.COUNT) {
            checked[register] = null;
        }
    }

    boolean isChecked(Node node) {
        Span span = checked[node.step.rs1];
        return span != null && span.covers(Span.of(node));
    }

    /** Does what {@link Tlb#index} and {@link Tlb#tag} do, and jumps to {@code miss} unless the tag is there. */
    void check(Node node, Label miss) {
        int base = node.step.rs1;
        Span span = spanFrom(node);
        registers.read(base);
        code.add(span.start);
        code.pushInt(Ram.PAGE_SHIFT - Integer.numberOfTrailingZeros(ENTRY_BYTES));
        code.op(Opcodes.LUSHR);
        // Taking the length here also shows the JVM that the array is not null, without which Unsafe is slow.
        code.out.visitVarInsn(Opcodes.ALOAD, Code.TLB);
        code.op(Opcodes.ARRAYLENGTH);
        code.op(Opcodes.POP);
        code.load(Code.TLB_MASK);
        code.op(Opcodes.LAND);
        code.store(Code.SCRATCH);

        registers.read(base);
        code.add(span.end - 1);
        code.push(Ram.PAGE_SIZE - 1);
        code.op(Opcodes.LOR);
        readEntry(span.writable ? Tlb.STORE_TAG : Tlb.LOAD_TAG);
        code.op(Opcodes.LCMP);
        code.jump(Opcodes.IFNE, miss);

        readEntry(Tlb.ADDEND);
        registers.read(base);
        code.op(Opcodes.LADD);
        code.store(pointers[base]);
        checked[base] = span;
    }

    /** Pushes what a checked load reads. */
    void load(Step step) {
        locate(step);
        memory.get(code, step.size, !step.isUnsigned);
        if (step.op == Op.FLW) {
            code.call(Singles.class, "box", "(J)J");
        }
    }

    void store(Step step) {
        locate(step);
        registers.read(step.rs2);
        memory.put(code, step.size);
    }

    private Span spanFrom(Node first) {
        int base = first.step.rs1;
        Span span = Span.of(first);
        Node node = first;
        while (!first.step.checkedAlone && node.flow == Node.Flow.STRAIGHT && node.step.rd != base) {
            node = node.next;
            if (node == null || node.isEntry || node.predecessors > 1) {
                break;
            } else if ((node.isLoad() || node.isStore()) && node.step.rs1 == base) {
                Span wider = span.with(Span.of(node));
                if (wider.end - wider.start > MAX_SPAN) {
                    break;
                }
                span = wider;
                sharedChecks.set(first.step.offset);
            }
        }
        return span;
    }

    private void readEntry(int word) {
        memory.begin(code);
        code.out.visitVarInsn(Opcodes.ALOAD, Code.TLB);
        code.load(Code.SCRATCH);
        code.add(bias + (long) word * Long.BYTES);
        memory.get(code, Long.BYTES, true);
    }

    private void locate(Step step) {
        memory.begin(code);
        code.constant(RegionClass.Constant.MEMORY);
        code.load(pointers[step.rs1]);
        code.add(bias + step.imm);
    }
}
