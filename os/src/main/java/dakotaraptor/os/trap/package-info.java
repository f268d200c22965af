/**
 * Where the hart enters the kernel: system calls, faults and interrupts, from user mode and from the kernel itself.
 */
@NullMarked
package dakotaraptor.os.trap;

import org.jspecify.annotations.NullMarked;
