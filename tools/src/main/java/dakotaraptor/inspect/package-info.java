/**
 * Tools for looking into a running machine and its kernel: the monitor, the log and, below, the debugger's view.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.inspect;

import org.jspecify.annotations.NullMarked;
