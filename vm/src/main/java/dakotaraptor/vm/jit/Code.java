package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Core;
import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * The body of a region's method while it is being written: its locals, and short ways to say common things.
 *
 * <p>Every local has one type and is set before the first label, and the operand stack is empty at labels. So all
 * stack-map frames are the same, and ASM need not compute them.
 */
final class Code {
    static final String CORE = Type.getInternalName(Core.class);
    static final String STEP = Type.getDescriptor(Step.class);

    // The method's arguments, and the locals that every region has.
    static final int PC = 1;
    static final int DEPTH = 3;

    /** The virtual address of the page. */
    static final int BASE = 4;

    /** The fuel, less the region's size. While it is not negative, no way to the next check can run out. */
    static final int SLACK = 6;

    static final int TLB = 7;
    static final int TLB_MASK = 8;
    static final int SCRATCH = 10;

    final MethodVisitor out;

    /** The constants that have been used. */
    final Set<RegionClass.Constant> constants = EnumSet.noneOf(RegionClass.Constant.class);

    private final String className;
    private final List<Object> frame = new ArrayList<>();

    private int nextLocal = SCRATCH + 2;
    private boolean framed;

    Code(MethodVisitor out, String className) {
        this.out = out;
        this.className = className;
        frame.addAll(List.of(
                className,
                Opcodes.LONG,
                Opcodes.INTEGER,
                Opcodes.LONG,
                Opcodes.INTEGER,
                "[J",
                Opcodes.LONG,
                Opcodes.LONG));
    }

    /** Sets the locals that every region has. */
    void begin() {
        pageOfPc();
        store(BASE);
        pushInt(0);
        storeInt(SLACK);
        op(Opcodes.ACONST_NULL);
        out.visitVarInsn(Opcodes.ASTORE, TLB);
        push(0);
        store(TLB_MASK);
        push(0);
        store(SCRATCH);
    }

    /** Declares a {@code long} local for each register in a set, and returns them by register. */
    int[] declare(long registers) {
        int[] locals = new int[Long.SIZE];
        for (long rest = registers; rest != 0; rest &= rest - 1) {
            locals[Long.numberOfTrailingZeros(rest)] = nextLocal;
            push(0L);
            store(nextLocal);
            frame.add(Opcodes.LONG);
            nextLocal += 2;
        }
        return locals;
    }

    /** A local that no label needs, and that so comes after all the others. */
    int spareLocal() {
        return nextLocal;
    }

    void mark(Label label) {
        out.visitLabel(label);
        if (framed) {
            out.visitFrame(Opcodes.F_SAME, 0, null, 0, null);
        } else {
            out.visitFrame(Opcodes.F_FULL, frame.size(), frame.toArray(), 0, null);
        }
        framed = true;
    }

    void op(int opcode) {
        out.visitInsn(opcode);
    }

    void jump(int opcode, Label label) {
        out.visitJumpInsn(opcode, label);
    }

    void load(int local) {
        out.visitVarInsn(Opcodes.LLOAD, local);
    }

    void store(int local) {
        out.visitVarInsn(Opcodes.LSTORE, local);
    }

    void loadInt(int local) {
        out.visitVarInsn(Opcodes.ILOAD, local);
    }

    void storeInt(int local) {
        out.visitVarInsn(Opcodes.ISTORE, local);
    }

    void pushInt(int value) {
        if (value >= -1 && value <= 5) {
            op(Opcodes.ICONST_0 + value);
        } else if (value == (short) value) {
            out.visitIntInsn(value == (byte) value ? Opcodes.BIPUSH : Opcodes.SIPUSH, value);
        } else {
            out.visitLdcInsn(value);
        }
    }

    void push(long value) {
        if (value == 0 || value == 1) {
            op(Opcodes.LCONST_0 + (int) value);
        } else {
            out.visitLdcInsn(value);
        }
    }

    /** Adds a constant to the {@code long} on the stack. */
    void add(long value) {
        if (value != 0) {
            push(value);
            op(Opcodes.LADD);
        }
    }

    /** Pushes the address that lies {@code offset} bytes from the start of the page. */
    void address(long offset) {
        load(BASE);
        add(offset);
    }

    void pageOfPc() {
        load(PC);
        push(-Ram.PAGE_SIZE);
        op(Opcodes.LAND);
    }

    /** Compares {@link #PC} with the address at {@code offset}. */
    void jumpIfPc(int condition, int offset, Label label) {
        load(PC);
        address(offset);
        op(Opcodes.LCMP);
        jump(condition, label);
    }

    /** Pushes the page's {@link Step} at {@code offset}. */
    void step(int offset) {
        constant(RegionClass.Constant.STEPS);
        pushInt(offset / 2);
        op(Opcodes.AALOAD);
    }

    void constant(RegionClass.Constant constant) {
        constants.add(constant);
        out.visitFieldInsn(Opcodes.GETSTATIC, className, constant.name(), constant.descriptor);
    }

    void coreField(String name, String descriptor) {
        constant(RegionClass.Constant.CORE);
        out.visitFieldInsn(Opcodes.GETFIELD, CORE, name, descriptor);
    }

    void call(Class<?> owner, String name, String descriptor) {
        out.visitMethodInsn(Opcodes.INVOKESTATIC, Type.getInternalName(owner), name, descriptor, false);
    }

    void callVirtual(String owner, String name, String descriptor) {
        out.visitMethodInsn(Opcodes.INVOKEVIRTUAL, owner, name, descriptor, false);
    }
}
