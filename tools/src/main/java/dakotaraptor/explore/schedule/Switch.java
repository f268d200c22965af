package dakotaraptor.explore.schedule;

/**
 * "When {@code thread} comes to {@code site} for the {@code visit}th time, run {@code next}."
 *
 * <p>Threads are numbered from 0 in the order of their creation. A site is a small hash of a place in the code.
 * Counting visits, rather than instructions, lets a switch keep its meaning when others are removed and a loop spins
 * for longer.
 *
 * @param question what is being decided there. For any other than who is next, such as whether a wait returns
 *     spuriously, {@code next} is the answer.
 */
public record Switch(int thread, int site, int visit, int next, int question) {
    public static final int SITES = 256;
    public static final int WHO_IS_NEXT = 0;

    /** A switch of threads. */
    public Switch(int thread, int site, int visit, int next) {
        this(thread, site, visit, next, WHO_IS_NEXT);
    }

    /** One number for the first three fields. */
    public static long moment(int thread, int site, int visit) {
        return ((long) thread * SITES + site) << Integer.SIZE | Integer.toUnsignedLong(visit);
    }
}
