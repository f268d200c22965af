package dakotaraptor.vm.jit;

import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;

/**
 * Writes an endless supervisor-mode program of nested loops, branches, switches and calls, full of faults and of
 * changes to its own code and mappings.
 *
 * <p>Random instructions write only {@code a0-a7} and {@code t1-t3}. The test sets the rest: {@code s0-s2} point at
 * data, {@code s3} at a page of code whose entry is at {@code s4} and flips by {@code s5}, and {@code s6} at a device.
 * {@code s7} counts loops, and the trap handler keeps a digest of all it sees in {@code s11}.
 */
final class RandomProgram {
    static final String HANDLER = """
            .irp name, mcause, mepc, mtval, minstret
                csrr t6, \\name; add s11, s11, t6; slli t6, s11, 7; xor s11, s11, t6
            .endr
            csrr t6, mcause; bltz t6, 1f
            csrr t6, mepc; addi t6, t6, 4; csrw mepc, t6; mret
            1: sd zero, 0(s6); mret
            """;

    private static final int FUNCTIONS = 6;
    private static final List<String> FREE =
            List.of("a0", "a1", "a2", "a3", "a4", "a5", "a6", "a7", "t1", "t2", "t3", "zero");

    private final Random random;
    private final StringBuilder text = new StringBuilder();
    private int labels;

    private RandomProgram(long seed) {
        random = new Random(seed);
    }

    static String generate(long seed) {
        RandomProgram program = new RandomProgram(seed);
        program.line("main: call f0; call f1; j main");
        program.line(
                "recurse: beqz t4, 1f; addi sp, sp, -16; sd ra, 0(sp); sd t4, 8(sp); addi t4, t4, -1; jal recurse");
        program.line("ld t4, 8(sp); add a0, a0, t4; ld ra, 0(sp); addi sp, sp, 16; 1: ret");
        for (int function = 0; function < FUNCTIONS; function++) {
            program.line(".zero %d", program.random.nextInt(600) * 2);
            program.line("f%d: addi sp, sp, -48; c.sdsp ra, 40(sp); c.sdsp s7, 0(sp)", function);
            program.block(function, 0);
            program.line("c.ldsp ra, 40(sp); c.ldsp s7, 0(sp); addi sp, sp, 48; c.jr ra");
        }
        return program.text.toString();
    }

    private void block(int function, int depth) {
        for (int count = 1 + random.nextInt(depth == 0 ? 12 : 5); count > 0; count--) {
            int label = labels++;
            switch (random.nextInt(depth < 2 ? 12 : 7)) {
                case 0 -> rare(label);
                case 1 -> {
                    if (function + 1 < FUNCTIONS && random.nextBoolean()) {
                        line("%s f%d", pick("jal", "call"), function + 1 + random.nextInt(FUNCTIONS - function - 1));
                    }
                }
                case 7, 8 -> {
                    line("slli s7, s7, 4; addi s7, s7, %d; loop%d:", 1 + random.nextInt(6), label);
                    block(function, depth + 1);
                    line(
                            "addi s7, s7, -1; andi t4, s7, 15; beqz t4, out%d; j loop%1$d; out%1$d: srli s7, s7, 4",
                            label);
                }
                case 9, 10 -> {
                    line("%s %s, %s, else%d", mnemonic(op(Shape.BRANCH)), x(), x(), label);
                    block(function, 2);
                    line("%s; else%d:", random.nextBoolean() ? "j end" + label : "", label);
                    block(function, depth + 1);
                    line("end%d:", label);
                }
                case 11 -> {
                    line("andi t4, %s, 12; la t5, cases%d; add t5, t5, t4; jr t5; cases%2$d:", x(), label);
                    line("addi a0, a0, 1; xori a1, a1, 5; j end%d; addi a2, a2, -3; end%1$d:", label);
                }
                default -> {
                    for (int i = random.nextInt(6); i >= 0; i--) {
                        plain();
                    }
                }
            }
        }
    }

    private void plain() {
        int offset = random.nextInt(4) == 0 ? random.nextInt(128) - 64 : random.nextInt(16) * 8 - 64;
        String address = offset + "(" + pick("s0", "s0", "s1", "s2") + ")";
        switch (random.nextInt(12)) {
            case 0, 1, 2 -> line("%s %s, %s, %s", mnemonic(op(Shape.REGISTER)), x(), x(), x());
            case 3, 4 -> {
                String name = mnemonic(op(Shape.IMMEDIATE));
                line(
                        "%s %s, %s, %d",
                        name, x(), x(), name.matches("s(ll|r).*") ? random.nextInt(32) : random.nextInt(4096) - 2048);
            }
            case 5 -> line("%s %s, %d", pick("lui", "auipc"), x(), random.nextInt(1 << 20));
            case 6 -> line("%s %s, %s", mnemonic(op(Shape.LOAD)), x(), address);
            case 7 -> line("%s %s, %s", mnemonic(op(Shape.STORE)), x(), address);
            case 8 -> line("%s %s, %s", pick("flw", "fld", "fsw", "fsd"), f(), address);
            case 9 -> line("c.addi a%d, %d", random.nextInt(8), random.nextInt(64) - 32);
            default -> floating(op(Shape.FLOAT));
        }
    }

    private void floating(Op op) {
        String name = mnemonic(op);
        int sources = name.matches("fn?m(add|sub).*") ? 3 : name.matches("f(cvt|mv|sqrt|class).*") ? 1 : 2;
        String operands = op.writesFloat() ? f() : x();
        for (int i = 0; i < sources; i++) {
            operands += ", " + (op.readsFloat() ? f() : x());
        }
        line("%s %s%s", name, operands, op.rounds() ? pick("", "", "", ", rtz", ", rdn", ", rup", ", rmm") : "");
    }

    private void rare(int label) {
        switch (random.nextInt(14)) {
            case 0 ->
                line("%s %s, %s, (%s)", pick("amoadd.w", "amomaxu.d", "amoswap.d", "sc.d"), x(), x(), pick("s0", "s1"));
            case 1 -> line("lr.d %s, (s0); sc.d %s, %s, (s0)", x(), x(), x());
            case 2 -> line("csrr%s %s, %s, %s", pick("w", "s", "c"), x(), pick("sscratch", "sepc", "fflags"), x());
            case 3 -> line("csrr %s, %s", x(), pick("instret", "time", "sstatus", "mstatus"));
            case 4 -> line("csrwi frm, %s", pick("0", "0", "0", "2", "5"));
            case 5 -> line("li t4, 3 << 13; csrc sstatus, t4; fmv.d f0, f1; li t4, 1 << 13; csrs sstatus, t4");
            case 6 ->
                line(pick(
                        "ecall", "ebreak", "fence.i", "sfence.vma", "csrr t4, satp; csrw satp, t4", "ld a0, 0(zero)"));
            case 7 -> line("%s %s, 0(s6)", pick("ld", "sd"), x());
            case 8 -> line("ld t4, 0(s4); xor t4, t4, s5; sd t4, 0(s4); sfence.vma s3; jalr s3");
            case 9 -> line("jalr s3");
            case 10 -> line("li t4, 1 << 18; %s sstatus, t4", pick("csrs", "csrc"));
            case 11 -> line("andi t4, %s, 255; call recurse", x());
            case 12 -> line("andi t4, %s, 0x78; xor s1, s1, t4", x());
            default -> {
                // Now and then, the immediate of the next instruction changes.
                line("rdinstret t4; andi t4, t4, 63; bnez t4, patch%d", label);
                line("la t5, patch%d; sb %s, 3(t5); fence.i; patch%1$d: addi a3, a3, 1", label, x());
            }
        }
    }

    private Op op(Shape shape) {
        List<Op> ops =
                Arrays.stream(Op.values()).filter(op -> op.shape() == shape).toList();
        return ops.get(random.nextInt(ops.size()));
    }

    private static String mnemonic(Op op) {
        return op.name().toLowerCase(Locale.ROOT).replace('_', '.');
    }

    private String x() {
        return FREE.get(random.nextInt(FREE.size()));
    }

    private String f() {
        return "f" + pick("0", "1", "2", "3", "4", "31");
    }

    private String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation's library is not a dependency.
    private void line(String format, Object... arguments) {
        text.append(format.formatted(arguments)).append('\n');
    }
}
