package dakotaraptor.vm.cpu;

/** The values of {@code mcause} and {@code scause}. An interrupt's number is also its bit in {@code mip}. */
public final class Cause {
    public static final int FETCH_ACCESS_FAULT = 1;
    public static final int ILLEGAL_INSTRUCTION = 2;
    public static final int BREAKPOINT = 3;
    public static final int LOAD_MISALIGNED = 4;
    public static final int LOAD_ACCESS_FAULT = 5;
    public static final int STORE_MISALIGNED = 6;
    public static final int STORE_ACCESS_FAULT = 7;
    public static final int USER_CALL = 8;
    public static final int SUPERVISOR_CALL = 9;
    public static final int MACHINE_CALL = 11;
    public static final int FETCH_PAGE_FAULT = 12;
    public static final int LOAD_PAGE_FAULT = 13;
    public static final int STORE_PAGE_FAULT = 15;

    /** Set beside the number of an interrupt. */
    public static final long INTERRUPT = Long.MIN_VALUE;

    public static final int SUPERVISOR_SOFTWARE = 1;
    public static final int MACHINE_SOFTWARE = 3;
    public static final int SUPERVISOR_TIMER = 5;
    public static final int MACHINE_TIMER = 7;
    public static final int SUPERVISOR_EXTERNAL = 9;
    public static final int MACHINE_EXTERNAL = 11;

    private Cause() {}

    /** The manual's name for a cause, such as "load page fault". */
    public static String describe(long cause) {
        if (cause < 0) {
            return "interrupt " + (cause & ~INTERRUPT);
        }
        return switch ((int) Math.min(cause, Integer.MAX_VALUE)) {
            case FETCH_ACCESS_FAULT -> "instruction access fault";
            case ILLEGAL_INSTRUCTION -> "illegal instruction";
            case BREAKPOINT -> "breakpoint";
            case LOAD_MISALIGNED -> "load address misaligned";
            case LOAD_ACCESS_FAULT -> "load access fault";
            case STORE_MISALIGNED -> "store address misaligned";
            case STORE_ACCESS_FAULT -> "store access fault";
            case USER_CALL -> "environment call from U-mode";
            case SUPERVISOR_CALL -> "environment call from S-mode";
            case MACHINE_CALL -> "environment call from M-mode";
            case FETCH_PAGE_FAULT -> "instruction page fault";
            case LOAD_PAGE_FAULT -> "load page fault";
            case STORE_PAGE_FAULT -> "store page fault";
            default -> "exception " + cause;
        };
    }
}
