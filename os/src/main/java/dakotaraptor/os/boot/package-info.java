/**
 * Puts the kernel together on a machine, starts the first program, and says how the run ended.
 */
@NullMarked
package dakotaraptor.os.boot;

import org.jspecify.annotations.NullMarked;
