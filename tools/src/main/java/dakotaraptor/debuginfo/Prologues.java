package dakotaraptor.debuginfo;

import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Instruction;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Works out a {@link FrameRule} from a function's instructions. It follows the branches from the entry, and on the way
 * notes how the stack pointer moves and where registers are saved. Compiled code has the same frame at an instruction
 * by whichever path it gets there, so the first path will do.
 */
final class Prologues {
    /** A function of more bytes is not read. */
    private static final int LONGEST = 1 << 20;

    private static final int FRAME_POINTER = 8;

    private final Cursor code;
    private final int length;
    private final BitSet visited = new BitSet();

    /** The paths to follow. Those that come back from a call go last, since the call may be one that never returns. */
    private final Deque<Path> paths = new ArrayDeque<>();

    /** The path with the largest frame at a call or a computed jump. Code that no branch leads to gets it. */
    private Path settled = new Path();

    /** What is known at one instruction. */
    private static final class Path {
        int at;
        FrameRule rule = new FrameRule();

        /** For the registers in {@link #constants} their values, and for those in {@link #pointers} from the top. */
        long[] values = new long[FrameRule.REGISTERS];

        int constants = 1 << Reg.ZERO;
        int pointers = 1 << Reg.SP;

        Path goingTo(int target) {
            Path copy = new Path();
            copy.at = target;
            copy.rule = rule.copy();
            copy.values = values.clone();
            copy.constants = constants;
            copy.pointers = pointers;
            return copy;
        }

        boolean isConstant(int register) {
            return (constants >> register & 1) != 0;
        }

        boolean isPointer(int register) {
            return (pointers >> register & 1) != 0;
        }

        void set(int register, long value, boolean constant, boolean pointer) {
            if (register != Reg.ZERO) {
                values[register] = value;
                constants = (constants & ~(1 << register)) | (constant ? 1 << register : 0);
                pointers = (pointers & ~(1 << register)) | (pointer ? 1 << register : 0);
            }
        }

        /** After {@code alloca}, which another path may have made, only the frame pointer leads to the top. */
        FrameRule finish() {
            boolean framed = isPointer(FRAME_POINTER)
                    && rule.savedAt[FRAME_POINTER] != 0
                    && values[FRAME_POINTER] > rule.savedAt[FRAME_POINTER];
            rule.base = isPointer(Reg.SP) && !framed ? Reg.SP : FRAME_POINTER;
            rule.offset = -values[rule.base];
            rule.outermost = !isPointer(rule.base);
            return rule;
        }
    }

    private Prologues(Cursor code, int length) {
        this.code = code;
        this.length = length;
    }

    /** The rule before the instruction that holds {@code pc}. */
    static FrameRule ruleAt(Sections sections, Range function, long pc) {
        Cursor code = sections.codeAt(function.start());
        long length = Math.min(Math.min(function.end() - function.start(), LONGEST), code.remaining());
        FrameRule unknown = new FrameRule();
        unknown.outermost = true;
        long target = pc - function.start();
        return target >= length
                ? unknown
                : Malformed.orElse(() -> new Prologues(code, (int) length).find((int) target), unknown);
    }

    /** A call is a {@code jal}, or an {@code auipc} and a {@code jalr}. Gives 0 for anything else. */
    static long calleeBefore(Sections sections, long returnAddress) {
        long call = returnAddress - Integer.BYTES;
        Instruction jump = Decoder.decode((int) sections.codeAt(call).u32());
        if (jump.rd() != Reg.RA || jump.length() != Integer.BYTES) {
            return 0;
        } else if (jump.op() == Op.JAL) {
            return call + jump.imm();
        }
        Instruction upper =
                Decoder.decode((int) sections.codeAt(call - Integer.BYTES).u32());
        boolean paired = jump.op() == Op.JALR && upper.op() == Op.AUIPC && upper.rd() == jump.rs1();
        return paired ? call - Integer.BYTES + upper.imm() + jump.imm() : 0;
    }

    private FrameRule find(int target) {
        paths.add(new Path());
        while (true) {
            Path path = paths.isEmpty() ? settled.goingTo(visited.nextClearBit(0)) : paths.removeFirst();
            Malformed.unless(path.at < length || !paths.isEmpty() || visited.nextClearBit(0) < length);
            FrameRule rule = follow(path, target);
            if (rule != null) {
                return rule;
            }
        }
    }

    private @Nullable FrameRule follow(Path path, int target) {
        while (path.at >= 0 && path.at < length && !visited.get(path.at)) {
            Cursor in = code.at(path.at);
            int low = in.u16();
            Instruction next = Decoder.decode(Decoder.length(low) == Short.BYTES ? low : low | in.u16() << Short.SIZE);
            int end = path.at + next.length();
            if (target >= path.at && target < end) {
                return path.finish();
            }
            visited.set(path.at, end);
            switch (next.op()) {
                case BEQ, BNE, BLT, BGE, BLTU, BGEU -> paths.addFirst(path.goingTo(path.at + next.imm()));
                case JAL, JALR -> {
                    jump(path, next, end);
                    return null;
                }
                default -> execute(path, next);
            }
            path.at = end;
        }
        return null;
    }

    private void jump(Path path, Instruction jump, int end) {
        if (jump.op() == Op.JAL && jump.rd() == Reg.ZERO) {
            paths.addFirst(path.goingTo(path.at + jump.imm()));
            return;
        }
        if (path.values[Reg.SP] < settled.values[Reg.SP]) {
            settled = path;
        }
        if (jump.rd() != Reg.ZERO) {
            path.constants &= Unwinder.PRESERVED | 1 << Reg.ZERO;
            path.pointers &= Unwinder.PRESERVED;
            paths.addLast(path.goingTo(end));
        }
    }

    private static void execute(Path path, Instruction next) {
        int rd = next.rd();
        int rs1 = next.rs1();
        int rs2 = next.rs2();
        long sum = path.values[rs1] + next.imm();
        switch (next.op()) {
            case LUI -> path.set(rd, next.imm(), true, false);
            case ADDI, ADDIW -> path.set(rd, sum, path.isConstant(rs1), path.isPointer(rs1));
            case ADD ->
                path.set(
                        rd,
                        path.values[rs1] + path.values[rs2],
                        path.isConstant(rs1) && path.isConstant(rs2),
                        (path.isPointer(rs1) && path.isConstant(rs2)) || (path.isConstant(rs1) && path.isPointer(rs2)));
            case SUB ->
                path.set(rd, path.values[rs1] - path.values[rs2], false, path.isPointer(rs1) && path.isConstant(rs2));
            case SD -> {
                boolean preserved = rs2 == Reg.RA || (rs2 >= FRAME_POINTER && (Unwinder.PRESERVED >> rs2 & 1) != 0);
                if (preserved && rs1 == Reg.SP && path.isPointer(rs1) && sum < 0 && path.rule.savedAt[rs2] == 0) {
                    path.rule.savedAt[rs2] = (int) sum;
                }
            }
            case LD -> {
                if (path.isPointer(rs1) && path.rule.savedAt[rd] == sum) {
                    path.rule.savedAt[rd] = 0;
                }
                path.set(rd, 0, false, false);
            }
            default -> {
                if (writesInteger(next.op())) {
                    path.set(rd, 0, false, false);
                }
            }
        }
    }

    /** Floating point never sets a register that the frame rests on, and its {@code rd} mostly means another file. */
    private static boolean writesInteger(Op op) {
        return !op.name().startsWith("F");
    }
}
