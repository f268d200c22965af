package dakotaraptor.inspect.model;

import dakotaraptor.os.task.TaskControlBlock;
import org.jspecify.annotations.Nullable;

/**
 * One box in the drawing of an address space. The {@code end} of the trampoline wraps round to 0.
 *
 * @param permission the R, W, X and U bits of a page-table entry
 * @param owner the task whose stack or trap context it is
 */
public record Region(
        long start,
        long end,
        Kind kind,
        String name,
        int permission,
        @Nullable TaskControlBlock owner) {
    /** What a region is for. */
    public enum Kind {
        TRAMPOLINE,
        TRAP_CONTEXT,
        USER_STACK,
        KERNEL_STACK,
        CODE,
        DATA,
        /** Where a thread that has gone had its stack or its trap context, and the next with its number will. */
        VACANT,
        /** One page that is not mapped. */
        GUARD,
        /** More than one. */
        GAP
    }

    Region(long start, long end, Kind kind, String name, int permission) {
        this(start, end, kind, name, permission, null);
    }
}
