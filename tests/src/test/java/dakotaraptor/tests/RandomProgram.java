package dakotaraptor.tests;

import dakotaraptor.vm.isa.Assembler;
import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Instruction;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.isa.Shape;
import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;

/**
 * Machine-mode firmware made of random instructions, which prints a line for each block: a hash of every result, flag,
 * trap, register and stored byte. A block runs many times, on a sliding window of awkward values and in each rounding
 * mode in turn, which also makes it hot enough to be translated.
 *
 * <p>The random instructions leave alone {@code sp} and {@code s0}, which point into scratch memory, {@code t6}, which
 * is the hash, and {@code t5}, which is a temporary.
 */
final class RandomProgram {
    static final int BLOCKS = 60;

    private static final int BLOCK_LENGTH = 40;
    private static final int ROUNDS = 300;
    private static final int ROUNDING_MODES = 5;
    private static final List<String> BRANCHES = List.of("beq", "bne", "blt", "bge", "bltu", "bgeu");

    private static final String FRAME = """
            .equ SCRATCH, 0x80400800
                la t0, trap
                csrw mtvec, t0
                li t0, 1 << 13
                csrs mstatus, t0
                li sp, SCRATCH
                mv s0, sp
                li t6, 0
                j blocks

                .balign 4
            trap:                       # A reserved rounding mode: note it and go on.
                csrr t5, mcause
                add t6, t6, t5
                csrr t5, mepc
                addi t5, t5, 4
                csrw mepc, t5
                mret

            mix:                        # Stirs t5 into the hash. Its return address is in t0.
                add t6, t6, t5
                srli t5, t6, 29
                xor t6, t6, t5
                slli t5, t6, 11
                add t6, t6, t5
                jr t0

            report:                     # Hashes the scratch memory and prints the hash.
                addi a0, sp, -2048
                li a1, 513
            1:  ld t5, 0(a0)
                jal t0, mix
                addi a0, a0, 8
                addi a1, a1, -1
                bnez a1, 1b
                li a0, 0x10000000
                li a1, 16
            2:  andi a2, t6, 15
                addi a2, a2, 97
                sb a2, 0(a0)
                srli t6, t6, 4
                addi a1, a1, -1
                bnez a1, 2b
                li a2, 10
                sb a2, 0(a0)
                ret

            blocks:
            %s
                li t0, 0x100000
                li t1, 0x5555
                sw t1, 0(t0)
            1:  j 1b

                .balign 8
            integers:
            %s
            singles:
            %s
            doubles:
            %s
            """;

    private final Random random;
    private final List<List<Integer>> fullSize = new ArrayList<>();
    private final List<List<Instruction>> compressed;
    private final StringBuilder code = new StringBuilder();

    private RandomProgram(long seed) {
        random = new Random(seed);
        for (Map.Entry<Op, List<Integer>> entry : Encodings.fullSize(random).entrySet()) {
            if (isPlain(entry.getKey())) {
                fullSize.add(entry.getValue());
            }
        }
        compressed = Encodings.compressed().stream()
                .filter(instruction -> isPlain(instruction.op()) && isSafe(instruction))
                .collect(Collectors.groupingBy(Instruction::op))
                .entrySet()
                .stream()
                .sorted(Map.Entry.comparingByKey())
                .map(Map.Entry::getValue)
                .toList();
    }

    static byte[] generate(long seed) {
        RandomProgram program = new RandomProgram(seed);
        for (int i = 0; i < BLOCKS; i++) {
            program.block(i);
        }
        AwkwardValues values = new AwkwardValues(program.random);
        StringBuilder integers = new StringBuilder();
        StringBuilder singles = new StringBuilder();
        StringBuilder doubles = new StringBuilder();
        for (int i = 0; i <= ROUNDS + Reg.COUNT; i++) {
            integers.append(".dword ").append(values.integer()).append('\n');
            singles.append(".dword ").append(values.boxedSingle()).append('\n');
            doubles.append(".dword ").append(values.doublePrecision()).append('\n');
        }
        return Assembler.assemble(FRAME.formatted(program.code, integers, singles, doubles), Ram.BASE)
                .bytes();
    }

    /** The round is kept in {@code mscratch}. Each block is all single or all double precision, with a few strays. */
    private void block(int number) {
        emit("li t0, %d\n csrw mscratch, t0\n block%d:", ROUNDS, number);
        emit("csrr t0, mscratch\n li t1, %d\n remu t1, t0, t1\n csrw frm, t1\n slli t0, t0, 3", ROUNDING_MODES);
        boolean single = number % 2 == 0;
        emit("la t5, singles\n add t1, t5, t0\n la t5, doubles\n add t2, t5, t0");
        for (int r = 0; r < Reg.COUNT; r++) {
            boolean stray = random.nextInt(16) == 0;
            emit("fld f%d, %d(%s)", r, 8 * random.nextInt(Reg.COUNT), single != stray ? "t1" : "t2");
        }
        emit("la t5, integers\n add t5, t5, t0");
        for (int r = 1; r < Reg.COUNT; r++) {
            if (isFree(r)) {
                emit("ld x%d, %d(t5)", r, 8 * random.nextInt(Reg.COUNT));
            }
        }
        for (int i = 0; i < BLOCK_LENGTH; i++) {
            step(single);
        }
        for (int r = 0; r < Reg.COUNT; r++) {
            emit("mv t5, x%d", r == Reg.T5 ? Reg.T0 : r);
            hash();
            emit("fmv.x.d t5, f%d", r);
            hash();
        }
        emit("csrr t0, mscratch\n addi t0, t0, -1\n csrw mscratch, t0\n beqz t0, 1f\n j block%d", number);
        emit("1: call report");
    }

    private void step(boolean single) {
        switch (random.nextInt(24)) {
            case 0, 1 -> {
                emit("%s x%d, x%d, 1f", pick(BRANCHES), random.nextInt(Reg.COUNT), random.nextInt(Reg.COUNT));
                instruction(randomFullSize(single));
                emit("1:");
            }
            case 2 -> emit("lr.%1$s a0, (s0)\n sc.%1$s a1, a2, (s0)\n sc.%1$s a3, a4, (s0)", single ? "w" : "d");
            case 3, 4, 5, 6 -> instruction(pick(pick(compressed)));
            default -> instruction(randomFullSize(single));
        }
    }

    private void instruction(Instruction instruction) {
        emit(instruction.length() == 2 ? ".half %d" : ".word %d", Integer.toUnsignedLong(instruction.bits()));
        emit(instruction.op().writesFloat() ? "fmv.x.d t5, f%d" : "mv t5, x%d", instruction.rd());
        hash();
        // Flags that are left to pile up let an engine take its shortcuts.
        if (instruction.op().shape() == Shape.FLOAT && random.nextInt(4) != 0) {
            emit("csrrw t5, fflags, zero");
            hash();
        }
    }

    private void hash() {
        emit("add t6, t6, t5\n srli t5, t6, 29\n xor t6, t6, t5\n slli t5, t6, 11\n add t6, t6, t5");
    }

    private Instruction randomFullSize(boolean single) {
        while (true) {
            int bits = pick(pick(fullSize));
            Op op = Decoder.decode(bits).op();
            int rs1 = touchesMemory(op) ? Reg.S0 : random.nextInt(Reg.COUNT);
            Instruction instruction =
                    Decoder.decode((bits & ~(31 << 15 | 31 << 7)) | rs1 << 15 | random.nextInt(Reg.COUNT) << 7);
            boolean stray = op.shape() == Shape.FLOAT && op.isDouble() == single;
            if (isSafe(instruction) && (!stray || random.nextInt(4) == 0)) {
                return instruction;
            }
        }
    }

    private static boolean isPlain(Op op) {
        return switch (op.shape()) {
            case JUMP, BRANCH, CSR, SYSTEM, FENCE -> false;
            default -> op != Op.SC_W && op != Op.SC_D && op != Op.LR_W && op != Op.LR_D;
        };
    }

    private static boolean isSafe(Instruction instruction) {
        Op op = instruction.op();
        return (op.writesFloat() || isFree(instruction.rd()))
                && (!touchesMemory(op) || instruction.rs1() == Reg.SP || instruction.rs1() == Reg.S0);
    }

    private static boolean touchesMemory(Op op) {
        return switch (op.shape()) {
            case LOAD, STORE, FLOAT_LOAD, FLOAT_STORE, ATOMIC -> true;
            default -> false;
        };
    }

    private static boolean isFree(int register) {
        return register != Reg.SP && register != Reg.S0 && register != Reg.T5 && register != Reg.T6;
    }

    private <T> T pick(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    private void emit(String format, Object... arguments) {
        code.append(format.formatted(arguments)).append('\n');
    }
}
