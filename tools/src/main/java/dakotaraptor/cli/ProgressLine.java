package dakotaraptor.cli;

import dakotaraptor.explore.search.Proof;
import dakotaraptor.explore.search.Tally;
import java.time.Duration;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One line on standard error that says how far a search has got. Closing it wipes it. */
final class ProgressLine implements Consumer<Tally>, AutoCloseable {
    private static final Duration INTERVAL = Duration.ofMillis(100);

    private final boolean shown;
    private final Supplier<@Nullable Proof> proof;
    private Duration due = Duration.ZERO;
    private int length;

    /** The proof is null unless the search is exhaustive. */
    ProgressLine(boolean shown, Supplier<@Nullable Proof> proof) {
        this.proof = proof;
        this.shown = shown;
    }

    @Override
    public void accept(Tally tally) {
        if (shown && tally.time().compareTo(due) >= 0) {
            due = tally.time().plus(INTERVAL);
            double seconds = tally.time().toMillis() / 1e3;
            String line = String.format(
                    Locale.ROOT, "exploring: %,d runs, %,d distinct, %.1f s", tally.runs(), tally.distinct(), seconds);
            Proof sofar = proof.get();
            line += sofar == null
                    ? ""
                    : String.format(Locale.ROOT, ", about %d%% of a proof", (int) (100 * sofar.share()));
            System.err.print("\r" + line + " ".repeat(Math.max(0, length - line.length())));
            length = line.length();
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
