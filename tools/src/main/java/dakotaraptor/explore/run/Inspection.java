package dakotaraptor.explore.run;

import java.util.function.Consumer;

/** Looks at every run of a search for what its ending does not show. Several threads may use it at once. */
@FunctionalInterface
public interface Inspection {
    /** The observer of one run, which may make remarks until it hears that the run {@link Observer#ends}. */
    Observer observe(Consumer<Remark> remarks);
}
