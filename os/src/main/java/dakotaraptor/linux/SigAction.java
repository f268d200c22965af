package dakotaraptor.linux;

/** Linux's {@code struct sigaction}, which on RISC-V has no {@code sa_restorer}. */
record SigAction(long handler, long flags, long mask) {
    static final int SIZE = 3 * Long.BYTES;

    static final long DEFAULT = 0;
    static final long IGNORE = 1;

    static final long SA_NOCLDWAIT = 2;
    static final long SA_ONSTACK = 0x800_0000;
    static final long SA_RESTART = 0x1000_0000;
    static final long SA_NODEFER = 0x4000_0000;
    static final long SA_RESETHAND = 0x8000_0000L;

    /** Linux forgets any other flag, so that a program can tell. */
    static final long KNOWN_FLAGS = 0xd800_0807L;

    static final SigAction AT_FIRST = new SigAction(DEFAULT, 0, 0);

    boolean has(long flag) {
        return (flags & flag) != 0;
    }
}
