package dakotaraptor.explore.check;

import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.check.Shadow.Kind;
import dakotaraptor.inspect.model.Block;
import dakotaraptor.inspect.model.CallStack;
import dakotaraptor.linux.file.FileTree;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.cpu.Probe;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.isa.Instruction;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.isa.Shape;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Checks each access of the running thread: its own, and those that a library or the kernel makes for it.
 *
 * <p>Machine code no longer says which accesses were atomic, so this reads it as compilers write it:
 *
 * <ul>
 *   <li>An AMO, {@code lr} or {@code sc} acquires and releases. The exception is a swap that drops the old value and
 *       has no {@code rl} bit, which is only an atomic store.
 *   <li>A plain store just after a release fence is an atomic store too.
 *   <li>Fences work as in C11: a store offers what came before its thread's last release fence, and the thread that
 *       loads it takes that in at its next acquire fence.
 * </ul>
 *
 * <p>A library's instructions never race. Its atomics and fences order threads, as OpenMP's must, except in the calls
 * that {@link LibraryOrdering} understands: the lock inside {@code printf} is no synchronisation of the program's.
 */
final class Accesses implements Probe, KernelEvents, Shadow.Accessor {
    /** How many bytes of code may lie between a fence and its store. */
    private static final int FENCE_REACH = 32;

    // In a fence, "earlier reads before later reads" and "earlier writes before later writes".
    private static final int ACQUIRE_FENCE = 1 << 25 | 1 << 21;
    private static final int RELEASE_FENCE = 1 << 24 | 1 << 20;

    /** In an atomic instruction's mode. */
    private static final int RL = 1;

    private final Scene scene;
    private final Races races;
    private @Nullable Timeline running;

    // The latest stack, and the registers that it had. A call changes one of them, and is then seen to save ra.
    private @Nullable CallStack callers;
    private long callersSp;
    private long callersRa;

    Accesses(Scene scene) {
        this.scene = scene;
        races = new Races(scene);
    }

    @Override
    public boolean watchesUserEffectsOnly() {
        return true;
    }

    @Override
    public boolean ignores(long pc) {
        if (running == null || (scene.effort != Checks.Effort.GLANCE && scene.calls.isOwn(pc))) {
            return false;
        }
        Shape shape = instructionAt(pc).op().shape();
        return shape == Shape.LOAD || shape == Shape.STORE || shape == Shape.FLOAT_LOAD || shape == Shape.FLOAT_STORE;
    }

    @Override
    public boolean beforeAccess(long pc, Access access, long address, int size) {
        Timeline thread = running;
        if (thread == null || !Layout.isUserRange(address, size)) {
            return false;
        } else if (!scene.calls.isOwn(pc)) {
            inLibrary(thread, pc, access, address, size);
            return false;
        }
        if (callers != null && (scene.hart.register(Reg.SP) != callersSp || scene.hart.register(Reg.RA) != callersRa)) {
            callers = null;
        }
        switch (access) {
            case FENCE -> fence(thread, pc);
            case LOAD -> {
                check(thread, Kind.READ, pc, address, size);
                thread.beOffered(thread.space.shadow.offerAt(address));
            }
            case STORE -> {
                boolean atomic = thread.fenceAt >= 0 && pc > thread.fenceAt && pc - thread.fenceAt <= FENCE_REACH;
                check(thread, atomic ? Kind.ATOMIC_WRITE : Kind.WRITE, pc, address, size);
                offer(thread, address, size, thread.fenced);
            }
            case LOAD_RESERVED, STORE_CONDITIONAL, ATOMIC -> atomic(thread, pc, access, address, size);
        }
        return false;
    }

    /** The function that the thread now enters, or has just left, uses those bytes. */
    void byCall(Timeline thread, Call call, Kind kind, long address, long size) {
        if (size > 0 && Layout.isUserRange(address, size)) {
            callers = scene.stackOf(thread, call);
            check(thread, kind, callers.pc(), address, (int) Math.min(size, Integer.MAX_VALUE));
            callers = null;
        }
    }

    /** The same for an object of the library's own, such as a mutex, on which there are no races. */
    void byCallOnObject(Timeline thread, Call call, long address) {
        Heap.Freed freed = thread.space.heap.freedAt(address);
        if (freed != null) {
            races.usedAfterFree(thread, freed, address, 1, "calls " + call.name(), scene.stackOf(thread, call));
        }
    }

    private void inLibrary(Timeline thread, long pc, Access access, long address, int size) {
        if (access == Access.LOAD || access == Access.STORE || thread.understoodCalls > 0) {
            return;
        } else if (access == Access.FENCE && (instructionAt(pc).bits() & ACQUIRE_FENCE) == ACQUIRE_FENCE) {
            // The load before it went unseen, so it may have read whatever a library has released.
            thread.acquire(thread.space.libraries);
        }
        VectorClock offered = access == Access.FENCE ? null : thread.space.shadow.offerAt(address);
        if (offered != null) {
            thread.acquire(offered);
        }
        thread.release(thread.space.libraries);
        if (access == Access.ATOMIC || access == Access.STORE_CONDITIONAL) {
            offer(thread, address, size, thread.release());
        }
    }

    private void fence(Timeline thread, long pc) {
        int bits = instructionAt(pc).bits();
        if ((bits & ACQUIRE_FENCE) == ACQUIRE_FENCE) {
            thread.acquire(thread.offered);
        }
        if ((bits & RELEASE_FENCE) == RELEASE_FENCE) {
            thread.fenced = thread.release();
            thread.fenceAt = pc;
        }
    }

    private void atomic(Timeline thread, long pc, Access access, long address, int size) {
        if (access == Access.ATOMIC && isOnlyAStore(instructionAt(pc))) {
            check(thread, Kind.ATOMIC_WRITE, pc, address, size);
            offer(thread, address, size, thread.fenced);
            return;
        }
        VectorClock offered = thread.space.shadow.offerAt(address);
        if (offered != null) {
            thread.acquire(offered);
        }
        thread.fenceAt = -1;
        if (access != Access.LOAD_RESERVED) {
            check(thread, Kind.ATOMIC_WRITE, pc, address, size);
            offer(thread, address, size, thread.release());
        }
    }

    private void check(Timeline thread, Kind kind, long pc, long address, int size) {
        Heap.Freed freed = thread.space.heap.freedAt(address);
        if (freed != null) {
            races.usedAfterFree(thread, freed, address, size, Races.verb(kind, size), scene.stackAt(thread, pc));
            return;
        }
        thread.space.shadow.access(thread, kind, pc, address, size, this);
        if (thread.fenceAt >= 0 && !isOnItsStack(address)) {
            thread.fenceAt = -1;
        }
    }

    /** The thread is about to give the block back, which must come after all that others did to it. */
    void frees(Timeline thread, Call call, Block block) {
        byCall(thread, call, Kind.FREE, block.memory().start(), block.size());
    }

    private static void offer(Timeline thread, long address, int size, @Nullable VectorClock clock) {
        thread.space.shadow.offer(address, size, thread.space.threads > 1 ? clock : null);
    }

    /** A function's own locals are seldom raced on, and following its stack for each would cost the most. */
    @Override
    public @Nullable CallStack callersAt(long pc, long address) {
        if (callers == null && scene.explains() && !isOnItsStack(address)) {
            callers = scene.stackAt(Objects.requireNonNull(running), pc);
            callersSp = scene.hart.register(Reg.SP);
            callersRa = scene.hart.register(Reg.RA);
        }
        return callers;
    }

    @Override
    public void races(long address, Shadow.Mark earlier, Shadow.Mark later) {
        later.callers = callersAt(later.pc, address);
        races.found(Objects.requireNonNull(running), address, earlier, later);
    }

    @Override
    public void switchedIn(TaskControlBlock task) {
        running = task.isKernelThread() ? running : scene.threadOf(task);
        callers = null;
    }

    @Override
    public void programLoaded(ProcessControlBlock process, ElfFile elf) {
        if (running != null && running.task.process() == process) {
            switchedIn(process.mainThread());
        }
    }

    /** The kernel's copies count, unless they are of a library's buffer. */
    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        Syscall call = Syscall.of(task.trapCx().x(Reg.A7));
        // A write to a pipe has released by now, so its reading would seem to come after what it orders.
        boolean copied = call == Syscall.READ || (call == Syscall.WRITE && FileTree.pipeOf(task.fileInUse()) == null);
        if (call == null || !copied || result <= 0 || task.hasExited()) {
            return;
        }
        Call open = scene.calls.current(task);
        long pc = task.trapCx().sepc() - Integer.BYTES;
        if (open == null ? scene.calls.isOwn(pc) : open.name().equals(call.label())) {
            Timeline thread = scene.threadOf(task);
            callers = scene.stackAt(thread, pc);
            check(
                    thread,
                    call == Syscall.READ ? Kind.WRITE : Kind.READ,
                    pc,
                    task.trapCx().x(Reg.A1),
                    (int) result);
            callers = null;
        }
    }

    private boolean isOnItsStack(long address) {
        return Long.compareUnsigned(address - scene.hart.register(Reg.SP), Layout.USER_STACK_SIZE) < 0;
    }

    private static boolean isOnlyAStore(Instruction atomic) {
        boolean swaps = atomic.op() == Op.AMOSWAP_W || atomic.op() == Op.AMOSWAP_D;
        return swaps && atomic.rd() == Reg.ZERO && (atomic.mode() & RL) == 0;
    }

    private Instruction instructionAt(long pc) {
        return scene.calls.library().instructionAt(pc);
    }
}
