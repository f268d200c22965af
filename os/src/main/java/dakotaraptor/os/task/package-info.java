/**
 * Processes, threads and their scheduling. Start with {@link dakotaraptor.os.task.TaskControlBlock}, {@link
 * dakotaraptor.os.task.ProcessControlBlock} and {@link dakotaraptor.os.task.Processor}.
 */
@NullMarked
package dakotaraptor.os.task;

import org.jspecify.annotations.NullMarked;
