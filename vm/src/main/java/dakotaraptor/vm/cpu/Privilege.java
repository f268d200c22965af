package dakotaraptor.vm.cpu;

/** The privilege modes. */
public enum Privilege {
    USER(0),
    SUPERVISOR(1),
    MACHINE(3);

    private final int level;

    Privilege(int level) {
        this.level = level;
    }

    /** The number that stands for this mode in {@code mstatus.MPP} and in a CSR's address. */
    public int level() {
        return level;
    }

    static Privilege of(long level) {
        return level == 0 ? USER : level == 1 ? SUPERVISOR : MACHINE;
    }
}
