/**
 * The system calls. Each takes its arguments as the program gave them, and trusts none.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.os.syscall;

import org.jspecify.annotations.NullMarked;
