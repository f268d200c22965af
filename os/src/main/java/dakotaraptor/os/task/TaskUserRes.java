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
public record TaskUserRes(MemorySet memorySet, long ustackBase, int tid) implements Resource {
    /** Maps the stack and the trap context. A forked child has no need to: it has copies of its parent's. */
    TaskUserRes allocUserRes() throws Failure {
        try (Undo undo = new Undo()) {
            memorySet.insertFramedArea(MapArea.Kind.USER_STACK, ustackBottom(), ustackTop(), R | W | U);
            undo.track(() -> memorySet.removeAreaWithStart(ustackBottom()));
            memorySet.insertFramedArea(MapArea.Kind.TRAP_CONTEXT, trapCxUserVa(), trapCxUserVa() + PAGE_SIZE, R | W);
            return undo.commit(this);
        }
    }

    public long ustackBottom() {
        return ustackBase + (long) tid * (PAGE_SIZE + USER_STACK_SIZE);
    }

    public long ustackTop() {
        return ustackBottom() + USER_STACK_SIZE;
    }

    public long trapCxUserVa() {
        return TRAP_CONTEXT_BASE - (long) tid * PAGE_SIZE;
    }

    /** The book's {@code dealloc_user_res}. */
    @Override
    public void close() {
        memorySet.removeAreaWithStart(ustackBottom());
        memorySet.removeAreaWithStart(trapCxUserVa());
    }
}
