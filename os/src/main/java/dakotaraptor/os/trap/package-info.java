/**
 * Where the hart enters the kernel: system calls, faults and interrupts, from user mode and from the kernel itself.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.os.trap;

import org.jspecify.annotations.NullMarked;
