/**
 * A schedule as a value, and as the token that carries it on a command line.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.explore.schedule;

import org.jspecify.annotations.NullMarked;
