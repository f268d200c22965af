/**
 * One run of a program under a chosen schedule. The {@link dakotaraptor.explore.run.Director} stands in for the
 * scheduler and sees each step of each thread before it happens. It follows a written schedule, or asks a {@link
 * dakotaraptor.explore.run.Strategy} and writes down the answers.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.explore.run;

import org.jspecify.annotations.NullMarked;
