/**
 * A timeline of what the kernel does, in the Chrome trace format, and the little JSON that takes.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.trace;

import org.jspecify.annotations.NullMarked;
