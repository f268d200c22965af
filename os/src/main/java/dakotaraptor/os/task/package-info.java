/**
 * Processes, threads and their scheduling. Start with {@link dakotaraptor.os.task.TaskControlBlock}, {@link
 * dakotaraptor.os.task.ProcessControlBlock} and {@link dakotaraptor.os.task.Processor}.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.os.task;

import org.jspecify.annotations.NullMarked;
