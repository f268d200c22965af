/** Tools for looking into a running machine and its kernel: the monitor, the log and, below, the debugger's view. */
@NullMarked
package dakotaraptor.inspect;

import org.jspecify.annotations.NullMarked;
