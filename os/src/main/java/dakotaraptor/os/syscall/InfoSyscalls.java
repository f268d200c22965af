package dakotaraptor.os.syscall;

import dakotaraptor.easyfs.EasyFileSystem;
import dakotaraptor.easyfs.FileName;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.FrameAllocator;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.KernelThreads;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.ProcessTree;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.os.task.TaskResources;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The calls behind {@code ls}, {@code ps} and {@code free}. Their structures are declared in the C library too. */
final class InfoSyscalls {
    private static final int FILE_INFO_SIZE = 32;
    private static final int FILE_NAME_SIZE = 28;
    private static final int TASK_INFO_SIZE = 128;
    private static final int TASK_NAME_SIZE = 32;
    private static final int WAITS_FOR_SIZE = 64;
    private static final int MEMORY_INFO_SIZE = 48;
    private static final int NO_PID = -1;

    private final TaskResources resources;
    private final ProcessTree tree;
    private final KernelThreads kernelThreads;

    InfoSyscalls(TaskResources resources, ProcessTree tree, KernelThreads kernelThreads) {
        this.resources = resources;
        this.tree = tree;
        this.kernelThreads = kernelThreads;
    }

    Step fileInfo(ProcessControlBlock caller, long index, long address) throws Failure {
        EasyFileSystem disk = resources.fileSystem().disk();
        if (index < 0 || index >= disk.fileCount()) {
            return Step.done(0);
        }
        FileName name = disk.nameAt((int) index);
        byte[] info = new byte[FILE_INFO_SIZE];
        ByteBuffer fields = UserMemory.fields(info);
        putText(fields, name.bytes(), FILE_NAME_SIZE);
        fields.putInt(resources.fileSystem().find(name).size());
        caller.memorySet().user().write(address, info);
        return Step.done(1);
    }

    Step taskInfo(ProcessControlBlock caller, long first, long address, long capacity) throws Failure {
        if (first < 0 || capacity < 0) {
            throw new Failure("a negative count");
        }
        List<TaskControlBlock> tasks = kernelThreads.all();
        tasks.addAll(tree.allThreads());
        long count = Math.max(0, Math.min(capacity, tasks.size() - first));
        UserBuffer array = caller.memorySet().user().destination(address, count * TASK_INFO_SIZE);
        for (int i = 0; i < count; i++) {
            array.put(describe(tasks.get((int) first + i)), 0, TASK_INFO_SIZE);
        }
        return Step.done(count);
    }

    private static byte[] describe(TaskControlBlock task) {
        ProcessControlBlock parent =
                task.isKernelThread() ? null : task.process().parent();
        Blocker blocker = task.blocker();
        byte[] info = new byte[TASK_INFO_SIZE];
        ByteBuffer fields = UserMemory.fields(info)
                .putInt(task.isKernelThread() ? NO_PID : task.process().pid())
                .putInt(parent == null ? NO_PID : parent.pid())
                .putInt(task.tid())
                .putInt(stateOf(task))
                .putLong(task.runs())
                .putInt(task.timeSlice())
                .putInt(task.needResched() ? 1 : 0);
        putText(fields, task.name().getBytes(StandardCharsets.UTF_8), TASK_NAME_SIZE);
        putText(fields, (blocker == null ? "" : blocker.describe()).getBytes(StandardCharsets.UTF_8), WAITS_FOR_SIZE);
        return info;
    }

    private static int stateOf(TaskControlBlock task) {
        return switch (task.status()) {
            case READY -> 0;
            case RUNNING -> 1;
            case BLOCKED -> 2;
            case EXITED -> 3;
        };
    }

    Step memoryInfo(ProcessControlBlock caller, long address) throws Failure {
        FrameAllocator frames = resources.memory().frames();
        EasyFileSystem disk = resources.fileSystem().disk();
        byte[] info = new byte[MEMORY_INFO_SIZE];
        UserMemory.fields(info)
                .putLong(frames.total())
                .putLong(frames.free())
                .putLong(tree.all().size())
                .putLong(resources.kstackAllocator().used())
                .putLong(disk.dataBlocks())
                .putLong(disk.freeBlocks());
        caller.memorySet().user().write(address, info);
        return Step.OK;
    }

    /** Fills a field of {@code size} bytes, keeping room for the NUL. */
    private static void putText(ByteBuffer struct, byte[] text, int size) {
        int end = struct.position() + size;
        struct.put(text, 0, Math.min(text.length, size - 1)).position(end);
    }
}
