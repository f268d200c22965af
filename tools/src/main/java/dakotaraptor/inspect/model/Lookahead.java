package dakotaraptor.inspect.model;

import dakotaraptor.vm.isa.Alu;
import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Instruction;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.isa.Shape;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Finds the variable that a system call's result is about to be kept in, as in {@code forks[i] = mutex_create()}. It
 * works through the next few instructions on a copy of the registers, so the program needs no probe and runs at full
 * speed. It gives up at anything but plain integer code.
 */
final class Lookahead {
    private static final int MOST_INSTRUCTIONS = 64;

    private final Source source;
    private final long[] registers;
    private final Map<Long, Long> stored = new HashMap<>();

    /** A bit for each register whose value comes from the result. */
    private int derived = 1 << Reg.A0;

    private long pc;

    /** Where the result goes, and what is there for as long as it is kept. */
    record Home(long address, int size, long value) {}

    /** The registers are those that the thread goes on with at {@code pc}. */
    Lookahead(Source source, long[] registers, long pc) {
        this.source = source;
        this.registers = registers;
        this.pc = pc;
    }

    @Nullable
    Home find() {
        for (int i = 0; i < MOST_INSTRUCTIONS; i++) {
            int bits = (int) source.value(pc, Integer.BYTES).orElse(0);
            Instruction next = Decoder.decode(Decoder.length(bits) == Short.BYTES ? bits & 0xffff : bits);
            if (keepsResult(next)) {
                int size = next.op().accessSize();
                int unused = Long.SIZE - size * Byte.SIZE;
                return new Home(registers[next.rs1()] + next.imm(), size, registers[next.rs2()] << unused >> unused);
            } else if (!step(next)) {
                return null;
            }
        }
        return null;
    }

    /** A library that saves a register on its stack keeps nothing there. */
    private boolean keepsResult(Instruction next) {
        boolean stores = next.op().shape() == Shape.STORE || next.op() == Op.AMOSWAP_W || next.op() == Op.AMOSWAP_D;
        return stores
                && isDerived(next.rs2())
                && (next.rs1() != Reg.SP || source.info().isProgramCode(pc));
    }

    private boolean step(Instruction next) {
        long a = registers[next.rs1()];
        long b = registers[next.rs2()];
        long here = pc;
        pc += next.length();
        switch (next.op().shape()) {
            case UPPER -> set(next.rd(), next.imm() + (next.op() == Op.AUIPC ? here : 0), false);
            case BRANCH -> pc = isTaken(next.op(), a, b) ? here + next.imm() : pc;
            case STORE -> stored.put(a + next.imm(), b);
            case LOAD -> set(next.rd(), load(a + next.imm(), next.op().accessSize()), false);
            case JUMP -> {
                set(next.rd(), pc, false);
                pc = next.imm() + (next.op() == Op.JAL ? here : a);
            }
            case IMMEDIATE, REGISTER -> {
                Long result = compute(next.op(), a, next.op().shape() == Shape.REGISTER ? b : next.imm());
                if (result == null) {
                    return false;
                }
                set(next.rd(), result, isDerived(next.rs1()) || isDerived(next.rs2()));
            }
            default -> {
                return next.op().shape() == Shape.FENCE;
            }
        }
        return true;
    }

    private long load(long address, int size) {
        Long pending = stored.get(address);
        return pending != null ? pending : source.value(address, size).orElse(0);
    }

    private static @Nullable Long compute(Op op, long a, long b) {
        return switch (op) {
            case ADD, ADDI -> a + b;
            case ADDW, ADDIW -> (long) (int) (a + b);
            case SUB -> a - b;
            case MUL -> a * b;
            case AND, ANDI -> a & b;
            case OR, ORI -> a | b;
            case SLL, SLLI -> a << b;
            case SRL, SRLI -> a >>> b;
            case SRA, SRAI -> a >> b;
            default -> null;
        };
    }

    private static boolean isTaken(Op branch, long a, long b) {
        return switch (branch) {
            case BEQ -> a == b;
            case BNE -> a != b;
            case BLT -> a < b;
            case BGE -> a >= b;
            case BLTU -> Alu.below(a, b);
            default -> !Alu.below(a, b);
        };
    }

    private boolean isDerived(int register) {
        return (derived >> register & 1) != 0;
    }

    private void set(int register, long value, boolean fromResult) {
        if (register != Reg.ZERO) {
            registers[register] = value;
            derived = fromResult ? derived | 1 << register : derived & ~(1 << register);
        }
    }
}
