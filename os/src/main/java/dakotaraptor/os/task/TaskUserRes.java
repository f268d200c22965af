package dakotaraptor.os.task;

import static dakotaraptor.os.mm.Layout.PAGE_SIZE;
import static dakotaraptor.os.mm.Layout.TRAP_CONTEXT_BASE;
import static dakotaraptor.os.mm.Layout.USER_STACK_SIZE;
import static dakotaraptor.os.mm.PageTableEntry.R;
import static dakotaraptor.os.mm.PageTableEntry.U;
import static dakotaraptor.os.mm.PageTableEntry.W;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Resource;
import dakotaraptor.os.base.Undo;
import dakotaraptor.os.mm.MapArea;
import dakotaraptor.os.mm.MemorySet;

/**
 * What a thread has in its process's address space: a stack and a trap context, placed by its TID. They go when the
 * thread exits. Unlike in the book the TID is not freed with them, but by {@code waittid}.
 */
public record TaskUserRes(MemorySet memorySet, long ustackBase, int tid, long ustackBottom, long ustackTop)
        implements Resource {
    /** The {@code ustackBase} of a program that maps its own stacks. */
    public static final long OWN_STACKS = 0;

    public TaskUserRes(MemorySet memorySet, long ustackBase, int tid) {
        this(memorySet, ustackBase, tid, bottom(ustackBase, tid), bottom(ustackBase, tid) + USER_STACK_SIZE);
    }

    /** Maps the stack and the trap context. A forked child has no need to: it has copies of its parent's. */
    public TaskUserRes allocUserRes() throws Failure {
        try (Undo undo = new Undo()) {
            if (ustackBase != OWN_STACKS) {
                memorySet.insertFramedArea(MapArea.Kind.USER_STACK, ustackBottom, ustackTop, R | W | U);
                undo.track(() -> memorySet.removeAreaWithStart(ustackBottom));
            }
            memorySet.insertFramedArea(MapArea.Kind.TRAP_CONTEXT, trapCxUserVa(), trapCxUserVa() + PAGE_SIZE, R | W);
            return undo.commit(this);
        }
    }

    public long trapCxUserVa() {
        return TRAP_CONTEXT_BASE - (long) tid * PAGE_SIZE;
    }

    /** The book's {@code dealloc_user_res}. */
    @Override
    public void close() {
        if (ustackBase != OWN_STACKS) {
            memorySet.removeAreaWithStart(ustackBottom);
        }
        memorySet.removeAreaWithStart(trapCxUserVa());
    }

    private static long bottom(long ustackBase, int tid) {
        return ustackBase + (long) tid * (PAGE_SIZE + USER_STACK_SIZE);
    }
}
