package dakotaraptor.os.arch;

/** The values of {@code scause} that the kernel tells apart. An interrupt has the top bit set, so it is negative. */
public final class Scause {
    public static final int INSTRUCTION_MISALIGNED = 0;
    public static final int INSTRUCTION_FAULT = 1;
    public static final int ILLEGAL_INSTRUCTION = 2;
    public static final int BREAKPOINT = 3;
    public static final int LOAD_MISALIGNED = 4;
    public static final int LOAD_FAULT = 5;
    public static final int STORE_MISALIGNED = 6;
    public static final int STORE_FAULT = 7;
    public static final int USER_ECALL = 8;
    public static final int INSTRUCTION_PAGE_FAULT = 12;
    public static final int LOAD_PAGE_FAULT = 13;
    public static final int STORE_PAGE_FAULT = 15;

    // The low bits of an interrupt's cause, which are also its bit number in sie and sip.
    public static final int SOFTWARE_INTERRUPT = 1;
    public static final int TIMER_INTERRUPT = 5;
    public static final int EXTERNAL_INTERRUPT = 9;

    private Scause() {}

    public static boolean isInterrupt(long scause) {
        return scause < 0;
    }

    /** Says what the trap was, such as "store to 0x5000". */
    public static String describe(long scause, long stval) {
        if (isInterrupt(scause)) {
            return switch ((int) scause) {
                case SOFTWARE_INTERRUPT -> "software interrupt";
                case TIMER_INTERRUPT -> "timer interrupt";
                case EXTERNAL_INTERRUPT -> "external interrupt";
                default -> "interrupt " + (int) scause;
            };
        }
        String value = "0x" + Long.toHexString(stval);
        return switch ((int) scause) {
            case INSTRUCTION_MISALIGNED, INSTRUCTION_FAULT, INSTRUCTION_PAGE_FAULT -> "jump to " + value;
            case ILLEGAL_INSTRUCTION -> "instruction " + value;
            case BREAKPOINT -> "ebreak";
            case LOAD_FAULT, LOAD_PAGE_FAULT -> "load from " + value;
            case STORE_FAULT, STORE_PAGE_FAULT -> "store to " + value;
            case LOAD_MISALIGNED, STORE_MISALIGNED -> "misaligned access to " + value;
            default -> "exception " + scause;
        };
    }
}
