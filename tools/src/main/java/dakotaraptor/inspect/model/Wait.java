package dakotaraptor.inspect.model;

import dakotaraptor.os.task.TaskControlBlock;
import org.jspecify.annotations.Nullable;

/**
 * What a thread waits for, in its program's words.
 *
 * @param what completes "waits for", such as "mutex forks[2], held by thread 3"
 * @param holder the one thread that could end the wait, if it is known and alive
 */
public record Wait(String what, @Nullable TaskControlBlock holder) {}
