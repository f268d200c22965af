package dakotaraptor.explore.report;

import dakotaraptor.explore.check.Warning;
import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.search.Proof;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a search has shown besides its verdict.
 *
 * @param warnings those of the failing run, or else those of all the runs
 * @param outputs two that differ, or none
 * @param hang a run that seemed to get nowhere, if there was one
 * @param proof how far an exhaustive search got
 * @param view the command that shows the failing run in the browser, or nothing
 */
public record Extras(
        Demands demands,
        List<Shown<Warning>> warnings,
        List<Shown<Printout>> outputs,
        @Nullable Shown<Run> hang,
        @Nullable Proof proof,
        String view) {
    static final Extras NONE = new Extras(new Demands(false, false, null), List.of(), List.of(), null, null, "");

    /** Something that one run has shown, and how to see that run again. */
    record Shown<T>(T what, String token, String command) {}
}
