package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Instruction;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.isa.Shape;
import dakotaraptor.vm.memory.Ram;
import org.jspecify.annotations.Nullable;

/**
 * An instruction made ready to execute, at its place in a {@link CodePage}. Register fields index {@link
 * Core#registers}.
 *
 * <p>Steps are decoded and linked only as they run, so the links also record which ways the code has gone. A link is
 * never wrong, only missing, and so another thread may follow links without a lock.
 */
public final class Step {
    public final Op op;
    public final Shape shape;
    public final byte rd;
    public final byte rs1;
    public final byte rs2;
    public final byte rs3;
    public final byte mode;

    /** How many bytes a load, store or atomic touches. */
    public final byte size;

    /** Whether a load extends with zeros. */
    public final boolean isUnsigned;

    /** Whether it belongs to the F or D extension. */
    public final boolean isFloat;

    public final int imm;

    /** Where the instruction starts and ends within its page. */
    public final short offset;

    public final short end;

    /** Null if the instruction cannot be kept, as when it straddles two pages. */
    public final @Nullable CodePage page;

    /** The step that follows, once this one has run into it. */
    public @Nullable Step next;

    /** The step in the same page that this direct jump or branch goes to, once it has. */
    public @Nullable Step target;

    /** The last indirect jump in the same page that came here, returns and calls aside. */
    public @Nullable Step jumpedFrom;

    /** What to run instead of interpreting, when control arrives here. */
    public @Nullable Translation translation;

    /** For the engine: the translation that usually executes this step, whether or not it can be entered here. */
    public @Nullable Translation holder;

    /** For a {@code gate} instruction, the function that it called last. Another frame may have another there. */
    public @Nullable Gate gate;

    /** Arrivals to go before the {@link Engine} hears of this step. It only guides, so any thread may set it. */
    public int countdown;

    /** Whether a translation must check this load or store by itself, and not together with the ones after it. */
    public boolean checkedAlone;

    /** For the engine: the low bits of {@link Core#executed} when it last heard that this step was declined. */
    public int declinedAt;

    /** For {@link Probes}: whether to stop before this step, or null while nobody has asked. */
    @Nullable
    Boolean watched;

    /** For {@link Probes}: whether one of them {@linkplain Probe#stopsAt stops at} this step. */
    boolean isStop;

    /** For {@link JumpCache}: the virtual address at which it last found this step, and its stamp then. */
    long foundAt;

    long foundUnder;

    short declines;

    final int bits;

    // How the interpreter executes it: see Lane. No two lanes share a field, or the JVM would load it for all of them.
    final byte lane;
    final byte complement;
    final int addend;
    final byte left;
    final byte right;
    final long mask;
    final byte takenOn;
    final long bias;

    /** How many bits of a word a load, store or atomic leaves alone. */
    final byte unusedBits;

    /** Whether this is a call, a return or a jump to another page, which no link can stand for. */
    final boolean leavesPage;

    Step(int bits, int offset, @Nullable CodePage page, int countdown) {
        Instruction instruction = Decoder.decode(bits);
        op = isImpossible(instruction) ? Op.ILLEGAL : instruction.op();
        shape = op.shape();
        lane = Lane.of(op, instruction.rd());
        isUnsigned = op == Op.LBU || op == Op.LHU || op == Op.LWU;
        isFloat = shape == Shape.FLOAT || shape == Shape.FLOAT_LOAD || shape == Shape.FLOAT_STORE;
        boolean floatSources = op.readsFloat();
        rd = index(instruction.rd() == 0 && !op.writesFloat() ? Core.DISCARD : instruction.rd(), op.writesFloat());
        rs1 = index(instruction.rs1(), floatSources);
        rs2 = index(instruction.rs2(), floatSources || shape == Shape.FLOAT_STORE);
        rs3 = index(instruction.rs3(), true);
        mode = (byte) instruction.mode();
        size = (byte) op.accessSize();
        imm = instruction.imm();
        this.bits = instruction.bits();
        this.offset = (short) offset;
        end = (short) (offset + instruction.length());
        takenOn = (byte) Lane.takenOn(op);
        complement = (byte) (op == Op.SUB || op == Op.SUBW ? -1 : 0);
        addend = Lane.addend(op, imm);
        left = (byte) Lane.left(op, imm);
        right = (byte) Lane.right(op, imm);
        mask = Lane.mask(op, imm);
        bias = op == Op.BLTU || op == Op.BGEU ? Long.MIN_VALUE : 0;
        unusedBits = (byte) (Long.SIZE - size * Byte.SIZE);
        leavesPage = op == Op.JALR ? !isComputedJump() : (offset + imm) >>> Ram.PAGE_SHIFT != 0;
        this.page = page;
        this.countdown = countdown;
    }

    /** The step at an offset from the start of this one's page, if that is within the page and has been executed. */
    public @Nullable Step neighbour(long at) {
        return page == null || at >>> Ram.PAGE_SHIFT != 0 ? null : page.steps[(int) at >> 1];
    }

    /** Whether this CSR instruction writes. One that sets or clears bits does not, if its source field is zero. */
    public boolean writesCsr() {
        return writesCsr(op, rs1);
    }

    /** Whether this is a jump through a register that is neither a call nor a return, as in a {@code switch}. */
    public boolean isComputedJump() {
        return op == Op.JALR && rd == Core.DISCARD && rs1 != Reg.RA;
    }

    /** Fills a register from as many low bytes of {@code value} as the step loads. */
    long extend(long value) {
        return isUnsigned ? value << unusedBits >>> unusedBits : value << unusedBits >> unusedBits;
    }

    private static boolean writesCsr(Op op, int source) {
        return source != 0 || op == Op.CSRRW || op == Op.CSRRWI;
    }

    /** Whether the instruction names a CSR that no privilege could use in this way. */
    private static boolean isImpossible(Instruction instruction) {
        int number = instruction.imm();
        return instruction.op().shape() == Shape.CSR
                && (!Csrs.exists(number) || (number >= Csr.CYCLE && writesCsr(instruction.op(), instruction.rs1())));
    }

    private static byte index(int number, boolean isFloat) {
        return (byte) (isFloat ? Core.FIRST_FLOAT + number : number);
    }
}
