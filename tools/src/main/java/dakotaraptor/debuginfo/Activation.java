package dakotaraptor.debuginfo;

import java.util.OptionalLong;

/** A call that has not returned: where it is, which part of the stack it has, and what is known of its registers. */
public final class Activation {
    private final long pc;
    private final long top;
    private final long[] registers;
    private final int known;

    /** {@code known} has a bit for each register whose value is the one that this call gave it. */
    Activation(long pc, long top, long[] registers, int known) {
        this.pc = pc;
        this.top = top;
        this.registers = registers;
        this.known = known;
    }

    /** The next instruction of the innermost call. For the others, an address inside the instruction that called. */
    public long pc() {
        return pc;
    }

    /** The stack pointer as it was at the call, which DWARF calls the canonical frame address. Its locals are below. */
    public long top() {
        return top;
    }

    public OptionalLong register(int number) {
        boolean isKnown = number >= 0 && number < registers.length && (known >> number & 1) != 0;
        return isKnown ? OptionalLong.of(registers[number]) : OptionalLong.empty();
    }
}
