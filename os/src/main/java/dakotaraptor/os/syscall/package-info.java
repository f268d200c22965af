/**
 * The system calls. Each takes its arguments as the program gave them, and trusts none.
 */
@NullMarked
package dakotaraptor.os.syscall;

import org.jspecify.annotations.NullMarked;
