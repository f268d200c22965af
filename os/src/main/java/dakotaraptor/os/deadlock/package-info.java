/**
 * Finds the processes that can never run again, and says why.
 */
@NullMarked
package dakotaraptor.os.deadlock;

import org.jspecify.annotations.NullMarked;
