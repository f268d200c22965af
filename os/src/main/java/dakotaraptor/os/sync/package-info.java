/**
 * Waiting, and the mutexes, semaphores and condition variables built on it. Nothing here switches tasks: an
 * operation returns a {@link dakotaraptor.os.sync.Step} that says whether it is done or what it waits for.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.os.sync;

import org.jspecify.annotations.NullMarked;
