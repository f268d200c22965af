package dakotaraptor.cli;

import dakotaraptor.explore.search.Tally;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;

/** One line on standard error that says how far a search has got. Closing it wipes it. */
final class ProgressLine implements Consumer<Tally>, AutoCloseable {
    private static final Duration INTERVAL = Duration.ofMillis(100);

    private final boolean shown;
    private Duration due = Duration.ZERO;
    private int length;

    ProgressLine(boolean shown) {
        this.shown = shown;
    }

    @Override
    public void accept(Tally tally) {
        if (shown && tally.time().compareTo(due) >= 0) {
            due = tally.time().plus(INTERVAL);
            double seconds = tally.time().toMillis() / 1e3;
            String line = String.format(
                    Locale.ROOT, "exploring: %,d runs, %,d distinct, %.1f s", tally.runs(), tally.distinct(), seconds);
            length = line.length();
            System.err.print("\r" + line);
            System.err.flush();
        }
    }

    @Override
    public void close() {
        if (length > 0) {
            System.err.print("\r" + " ".repeat(length) + "\r");
            System.err.flush();
        }
    }
}
