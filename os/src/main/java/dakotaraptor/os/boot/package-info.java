/**
 * Puts the kernel together on a machine, starts the first program, and says how the run ended.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.os.boot;

import org.jspecify.annotations.NullMarked;
