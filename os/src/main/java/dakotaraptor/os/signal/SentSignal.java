package dakotaraptor.os.signal;

/**
 * A signal on its way. Its number is from 1 to 64, and a set of signals is a {@code long}. The kernel passes the
 * cause, the source and the value on to the handler unread.
 *
 * @param queues whether it counts even if one of its number is already pending
 */
public record SentSignal(int number, boolean queues, int cause, long source, long value) {
    public static long setOf(int number) {
        return 1L << (number - 1);
    }

    public boolean isIn(long set) {
        return (set & setOf(number)) != 0;
    }
}
