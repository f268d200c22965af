package dakotaraptor.os.task;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.Quota;
import dakotaraptor.os.base.RecycleAllocator;
import dakotaraptor.os.fs.FileSystem;
import dakotaraptor.os.mm.Memory;

/** What processes and threads are made from. The book keeps these in globals; here one JVM runs many kernels. */
public record TaskResources(
        Memory memory,
        FileSystem fileSystem,
        TaskManager manager,
        Processor processor,
        RecycleAllocator pidAllocator,
        RecycleAllocator kstackAllocator,
        Quota syncObjects,
        Quota pipes) {
    public TaskResources(Memory memory, FileSystem fileSystem, TaskManager manager, Processor processor) {
        this(
                memory,
                fileSystem,
                manager,
                processor,
                new RecycleAllocator("PIDs", Limits.PROCESSES),
                new RecycleAllocator("kernel stacks", Integer.MAX_VALUE),
                new Quota("synchronisation objects", Limits.SYNC_OBJECTS),
                new Quota("pipes", Limits.PIPES));
    }

    KernelStack kstackAlloc() throws Failure {
        return KernelStack.alloc(kstackAllocator, memory.kernelSpace());
    }
}
