package dakotaraptor.linux.abi;

import java.util.List;

/** Linux's signal numbers. */
public final class Sig {
    public static final int INT = 2;
    public static final int QUIT = 3;
    public static final int ILL = 4;
    public static final int TRAP = 5;
    public static final int BUS = 7;
    public static final int FPE = 8;
    public static final int KILL = 9;
    public static final int SEGV = 11;
    public static final int PIPE = 13;
    public static final int ALRM = 14;
    public static final int TERM = 15;
    public static final int CHLD = 17;
    public static final int CONT = 18;
    public static final int STOP = 19;
    public static final int TSTP = 20;
    public static final int TTIN = 21;
    public static final int TTOU = 22;
    public static final int URG = 23;
    public static final int VTALRM = 26;
    public static final int PROF = 27;
    public static final int WINCH = 28;
    /** The real-time signals, which queue, start here. The C library keeps the first few for itself. */
    public static final int RTMIN = 32;

    public static final int RTMAX = 64;

    private static final List<String> NAMES = List.of(("HUP INT QUIT ILL TRAP ABRT BUS FPE KILL USR1 SEGV USR2 PIPE"
                    + " ALRM TERM STKFLT CHLD CONT STOP TSTP TTIN TTOU URG XCPU XFSZ VTALRM PROF WINCH IO PWR SYS")
            .split(" "));

    private Sig() {}

    /** Such as "SIGTERM", or "SIG34" for a number that has no name. */
    public static String name(long number) {
        return "SIG" + (number >= 1 && number < RTMIN ? NAMES.get((int) number - 1) : Long.toString(number));
    }

    public static long setOf(int... numbers) {
        long set = 0;
        for (int number : numbers) {
            set |= 1L << (number - 1);
        }
        return set;
    }
}
