package dakotaraptor.explore.schedule;

/**
 * "When {@code thread} comes to {@code site} for the {@code visit}th time, run {@code next}."
 *
 * <p>Threads are numbered from 0 in the order of their creation. A site is a small hash of a place in the code.
 * Counting visits, rather than instructions, lets a switch keep its meaning when others are removed and a loop spins
 * for longer.
 */
public record Switch(int thread, int site, int visit, int next) {
    public static final int SITES = 256;

    /** One number for the first three fields. */
    public static long moment(int thread, int site, int visit) {
        return ((long) thread * SITES + site) << Integer.SIZE | Integer.toUnsignedLong(visit);
    }
}
