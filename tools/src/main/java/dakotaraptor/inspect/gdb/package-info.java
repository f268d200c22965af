/**
 * Shows our kernel's threads and address spaces to gdb. It watches the kernel, which knows nothing of it.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.inspect.gdb;

import org.jspecify.annotations.NullMarked;
