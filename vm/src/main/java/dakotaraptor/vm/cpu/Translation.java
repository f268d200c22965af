package dakotaraptor.vm.cpu;

/**
 * Runs some instructions of one {@link CodePage} exactly as the interpreter would, at whatever address the page is
 * mapped. It never spends more {@link Core#fuel} than there is and never faults: what it cannot do, it declines.
 */
public abstract class Translation {
    /** Added to a returned pc to decline the instruction there, which the interpreter must then execute. */
    public static final long DECLINED = 1;

    protected Translation() {}

    /**
     * Runs from {@code pc}, the address of a step that has this translation.
     *
     * @param depth how many guest calls are in progress on the JVM's stack
     * @return the next pc, perhaps {@link #DECLINED}
     */
    public abstract long run(long pc, int depth);
}
