package dakotaraptor.os.task;

import static dakotaraptor.os.mm.Layout.KERNEL_STACK_SIZE;
import static dakotaraptor.os.mm.Layout.PAGE_SIZE;
import static dakotaraptor.os.mm.Layout.TRAMPOLINE;
import static dakotaraptor.os.mm.PageTableEntry.R;
import static dakotaraptor.os.mm.PageTableEntry.W;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.RecycleAllocator;
import dakotaraptor.os.base.Resource;
import dakotaraptor.os.base.Undo;
import dakotaraptor.os.mm.MapArea;
import dakotaraptor.os.mm.MemorySet;

/**
 * A task's stack in the kernel's address space, with an unmapped guard page below it. Java frames are on the JVM's
 * stack, so this one holds the task's context, trap frames, and the frames of a RISC-V kernel thread.
 */
public final class KernelStack implements Resource {
    private final RecycleAllocator allocator;
    private final MemorySet kernelSpace;
    private final int id;

    private KernelStack(RecycleAllocator allocator, MemorySet kernelSpace, int id) {
        this.allocator = allocator;
        this.kernelSpace = kernelSpace;
        this.id = id;
    }

    /** The book's {@code kstack_alloc}. */
    static KernelStack alloc(RecycleAllocator allocator, MemorySet kernelSpace) throws Failure {
        try (Undo undo = new Undo()) {
            KernelStack stack = new KernelStack(allocator, kernelSpace, allocator.alloc());
            undo.track(() -> allocator.dealloc(stack.id));
            kernelSpace.insertFramedArea(MapArea.Kind.KERNEL_STACK, stack.bottom(), stack.top(), R | W);
            return undo.commit(stack);
        }
    }

    public int id() {
        return id;
    }

    public long top() {
        return TRAMPOLINE - (long) id * (KERNEL_STACK_SIZE + PAGE_SIZE);
    }

    public long bottom() {
        return top() - KERNEL_STACK_SIZE;
    }

    public boolean isInGuardPage(long address) {
        return address < bottom() && address >= bottom() - PAGE_SIZE;
    }

    @Override
    public void close() {
        kernelSpace.removeAreaWithStart(bottom());
        allocator.dealloc(id);
    }
}
