package dakotaraptor.explore.check;

import dakotaraptor.debuginfo.Range;
import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.call.Routine;
import dakotaraptor.inspect.model.Block;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.LazyArea;
import dakotaraptor.os.task.Abi;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.util.HashMap;
import java.util.Map;

/** Sees memory begin and end its lives: as a block of the heap, as a mapping, and as a thread's stack. */
final class HeapWatch implements Calls.Listener, KernelEvents {
    // Linux's system calls.
    private static final int MREMAP = 216;
    private static final int MMAP = 222;

    private final Scene scene;
    private final Accesses accesses;

    /** The block that a thread's {@code realloc} was given. Its address may be another's by the time that returns. */
    private final Map<TaskControlBlock, Block> resized = new HashMap<>();

    HeapWatch(Scene scene, Accesses accesses) {
        this.scene = scene;
        this.accesses = accesses;
    }

    @Override
    public void entered(TaskControlBlock task, Call call) {
        if (call.routine() != Routine.FREE && call.routine() != Routine.REALLOC) {
            return;
        }
        Timeline thread = scene.threadOf(task);
        Block block = thread.space.heap.liveAt(call.argument(0));
        if (block == null) {
            // As a thread ends, glibc hands the blocks in its cache to free a second time.
            Call outer = scene.calls.current(task);
            if (outer == call || (outer != null && outer.name().startsWith("operator delete"))) {
                accesses.byCallOnObject(thread, call, call.argument(0));
            }
            return;
        }
        accesses.frees(thread, call, block);
        if (call.routine() == Routine.FREE) {
            thread.space.heap.free(block, thread.who, scene.stackOf(thread, call));
        } else {
            resized.put(task, block);
        }
    }

    @Override
    public void returned(TaskControlBlock task, Call call, long result) {
        if (call.routine().family() != Routine.Family.HEAP) {
            return;
        }
        Timeline thread = scene.threadOf(task);
        switch (call.routine()) {
            case MALLOC -> allocated(thread, call, result, call.argument(0));
            case CALLOC -> allocated(thread, call, result, call.argument(0) * call.argument(1));
            case ALIGNED_ALLOC -> allocated(thread, call, result, call.argument(1));
            case POSIX_MEMALIGN -> {
                long start =
                        result == 0 ? thread.space.source.word(call.argument(0)).orElse(0) : 0;
                allocated(thread, call, start, call.argument(2));
            }
            case REALLOC -> {
                Block old = resized.remove(task);
                if (old != null && (result != 0 || call.argument(1) == 0)) {
                    thread.space.heap.free(old, thread.who, scene.stackOf(thread, call));
                }
                allocated(thread, call, result, call.argument(1));
            }
            default -> {}
        }
    }

    private void allocated(Timeline thread, Call call, long start, long size) {
        if (start != 0 && Layout.isUserRange(start, size)) {
            Range memory = new Range(start, start + size);
            thread.space.forget(memory);
            thread.space.heap.add(new Block(memory, thread.who.tid, scene.stackOf(thread, call)));
        }
    }

    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        long number =
                task.abi() == Abi.BOOK || task.hasExited() ? 0 : task.trapCx().x(Reg.A7);
        if (number == MMAP || number == MREMAP) {
            long size = Layout.ceil(task.trapCx().x(number == MMAP ? Reg.A1 : Reg.A2));
            if (Layout.isUserRange(result, size)) {
                ProcessShadow space = scene.threadOf(task).space;
                space.forget(new Range(result, result + size));
                space.heap.reuse(new Range(result, result + size));
            }
        }
    }

    /** A new thread's stack, and the thread-locals at its top, may have been those of one that has ended. */
    @Override
    public void switchedIn(TaskControlBlock task) {
        Timeline thread = task.isKernelThread() ? null : scene.threadOf(task);
        if (thread == null || thread.started) {
            return;
        }
        thread.started = true;
        long sp = task.trapCx().x(Reg.SP);
        LazyArea area = task.process().memorySet().lazyAreas().find(sp - 1);
        if (task.abi() == Abi.BOOK) {
            thread.space.forget(new Range(task.res().ustackBottom(), task.res().ustackTop()));
        } else if (area != null && task.tid() != 0) {
            thread.space.forget(new Range(area.start(), area.end()));
        }
    }

    @Override
    public void taskExited(TaskControlBlock task) {
        resized.remove(task);
    }
}
