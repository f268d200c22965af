package dakotaraptor.explore.report;

import dakotaraptor.explore.check.Warning;
import org.jspecify.annotations.Nullable;

/**
 * What fails a run, besides how it ends.
 *
 * @param races whether a data race does
 * @param strict whether every warning does
 * @param expected the only output that does not, if there is one
 */
public record Demands(
        boolean races, boolean strict, @Nullable Expectation expected) {
    boolean fails(Warning.Kind kind) {
        return strict || (races && kind == Warning.Kind.RACE);
    }
}
