/**
 * Watches the kernel for threads that get nowhere. {@code Standstill} proves that the ready ones only poll, which lets
 * the host sleep, and {@code DeadlockDetector} reports the processes that can never go on. Nothing here is part of the
 * book, and the package is internal.
 */
@NullMarked
package dakotaraptor.os.deadlock;

import org.jspecify.annotations.NullMarked;
