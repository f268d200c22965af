/**
 * Signals that a program can handle, block and have timers send. The book's programs have none of this. What the
 * numbers mean, and how a handler is called, is the business of the program's {@code Abi}. The package is internal.
 */
@NullMarked
package dakotaraptor.os.signal;

import org.jspecify.annotations.NullMarked;
