package dakotaraptor.os.task;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.RecycleAllocator;
import dakotaraptor.os.base.Resource;

/** A process identifier, which stays taken until its process has been waited for. */
record PidHandle(RecycleAllocator allocator, int value) implements Resource {
    static PidHandle alloc(RecycleAllocator allocator) throws Failure {
        return new PidHandle(allocator, allocator.alloc());
    }

    @Override
    public void close() {
        allocator.dealloc(value);
    }
}
