package dakotaraptor.explore.call;

import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.isa.Reg;

/** One call of a library function, with the registers that it began with. */
public final class Call implements Frame {
    private static final int ARGUMENTS = 4;

    private final Library.Function function;
    private final long returnAddress;
    private final long stackPointer;
    private final long[] arguments = new long[ARGUMENTS];
    private final boolean outermost;

    Call(Library.Function function, Hart hart, boolean outermost) {
        this.function = function;
        this.outermost = outermost;
        returnAddress = hart.register(Reg.RA);
        stackPointer = hart.register(Reg.SP);
        for (int i = 0; i < ARGUMENTS; i++) {
            arguments[i] = hart.register(Reg.A0 + i);
        }
    }

    public String name() {
        return function.name();
    }

    public Routine routine() {
        return function.routine();
    }

    /** The address of the function's first instruction. */
    public long entry() {
        return function.entry();
    }

    /** Where it returns to. After a tail call that is in the caller's caller, and so perhaps in a library. */
    public long returnAddress() {
        return returnAddress;
    }

    @Override
    public long stackPointer() {
        return stackPointer;
    }

    /** One of the first four integer arguments. */
    public long argument(int index) {
        return arguments[index];
    }

    /** Whether the program's own code made the call. */
    public boolean isOutermost() {
        return outermost;
    }
}
