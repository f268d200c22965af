package dakotaraptor.explore.race;

import dakotaraptor.explore.race.Shadow.Kind;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.fs.Pipe;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Probe;
import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Instruction;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Reg;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Watches one machine for data races: {@link #attach} it before the kernel loads, and after any probe that preempts. It
 * changes nothing about the run.
 *
 * <p>Machine code no longer says which variables were atomic, so the detector reads it as compilers write it:
 *
 * <ul>
 *   <li>An AMO, {@code lr} or {@code sc} acquires and releases. The exception is a swap that drops the old value and
 *       has no {@code rl} bit, which is only an atomic store.
 *   <li>A plain store just after a release fence is an atomic store too.
 *   <li>Fences work as in C11: a store offers what came before its thread's last release fence, and the thread that
 *       loads it takes that in at its next acquire fence.
 * </ul>
 */
public final class RaceDetector {
    /** How many words of one process are watched, which bounds the host's memory. */
    private static final int MOST_WORDS = 1 << 20;

    /** How many bytes of code may lie between a fence and its store. */
    private static final int FENCE_REACH = 32;

    // In a fence, "earlier reads before later reads" and "earlier writes before later writes".
    private static final int ACQUIRE_FENCE = 1 << 25 | 1 << 21;
    private static final int RELEASE_FENCE = 1 << 24 | 1 << 20;

    /** In an atomic instruction's mode. */
    private static final int RL = 1;

    private final Machine machine;
    private final Consumer<String> notices;
    private final Reporter reporter;
    private final Ordering ordering;
    private final Watcher watcher = new Watcher();
    private boolean isFull;
    private @Nullable Running running;

    /** {@code notices} gets a line when the detector reaches one of its limits. */
    public RaceDetector(Machine machine, Consumer<String> notices, Consumer<Race> races) {
        this.machine = machine;
        this.notices = notices;
        this.ordering = new Ordering(notices);
        this.reporter = new Reporter(notices, races);
    }

    /** Starts to watch the hart, and returns the options under which the kernel reports to the detector. */
    public BootOptions attach(BootOptions options) {
        machine.hart().addProbe(watcher);
        return options.withEvents(ordering).withEvents(watcher);
    }

    /** The user thread on the processor. */
    private final class Running implements Shadow.Races {
        final TaskControlBlock task;
        final Timeline thread;
        final ProcessShadow space;

        Running(TaskControlBlock task) {
            this.task = task;
            this.thread = ordering.timelineOf(task);
            this.space = ordering.spaceOf(task.process());
        }

        void fence(long pc) {
            int bits = instructionAt(pc).bits();
            if ((bits & ACQUIRE_FENCE) == ACQUIRE_FENCE) {
                thread.acquire(thread.offered);
            }
            if ((bits & RELEASE_FENCE) == RELEASE_FENCE) {
                thread.fenced = thread.release();
                thread.fenceAt = pc;
            }
        }

        void load(long pc, long address, int size) {
            check(Kind.READ, pc, address, size);
            thread.beOffered(space.shadow.offerAt(address));
        }

        void store(long pc, long address, int size) {
            boolean atomic = thread.fenceAt >= 0 && pc > thread.fenceAt && pc - thread.fenceAt <= FENCE_REACH;
            check(atomic ? Kind.ATOMIC_WRITE : Kind.WRITE, pc, address, size);
            offer(address, size, thread.fenced);
        }

        void atomic(long pc, Probe.Access access, long address, int size) {
            if (access == Probe.Access.ATOMIC && isOnlyAStore(instructionAt(pc))) {
                check(Kind.ATOMIC_WRITE, pc, address, size);
                offer(address, size, thread.fenced);
                return;
            }
            VectorClock offered = space.shadow.offerAt(address);
            if (offered != null) {
                thread.acquire(offered);
            }
            thread.fenceAt = -1;
            if (access != Probe.Access.LOAD_RESERVED) {
                check(Kind.ATOMIC_WRITE, pc, address, size);
                offer(address, size, thread.release());
            }
        }

        void check(Kind kind, long pc, long address, int size) {
            if (!isFull && space.shadow.words() >= MOST_WORDS) {
                isFull = true;
                notices.accept("--races watches " + MOST_WORDS + " words of a process; it may miss races on the rest");
            }
            space.shadow.access(thread, kind, pc, address, size, mayRemember(), this);
            if (address < thread.stackBottom || address >= thread.stackBottom + Layout.USER_STACK_SIZE) {
                thread.fenceAt = -1;
            }
        }

        private void offer(long address, int size, @Nullable VectorClock clock) {
            if (mayRemember() || space.shadow.remembers(address)) {
                space.shadow.offer(address, size, clock);
            }
        }

        private boolean mayRemember() {
            return space.threads > 1 && space.shadow.words() < MOST_WORDS;
        }

        @Override
        public void found(long address, Shadow.Mark earlier, Shadow.Mark later) {
            reporter.report(task.process(), space, address, earlier, later);
        }
    }

    /** Passes on the accesses of the running thread: its own, and those that the kernel makes for it. */
    private final class Watcher implements Probe, KernelEvents {
        @Override
        public boolean watchesUserEffectsOnly() {
            return true;
        }

        @Override
        public boolean beforeAccess(long pc, Access access, long address, int size) {
            Running now = running;
            if (now != null && Layout.isUserRange(address, size)) {
                switch (access) {
                    case FENCE -> now.fence(pc);
                    case LOAD -> now.load(pc, address, size);
                    case STORE -> now.store(pc, address, size);
                    case LOAD_RESERVED, STORE_CONDITIONAL, ATOMIC -> now.atomic(pc, access, address, size);
                }
            }
            return false;
        }

        @Override
        public void switchedIn(TaskControlBlock task) {
            running = task.isKernelThread() || ordering.isOverwhelmed() ? null : new Running(task);
        }

        @Override
        public void syscallReturned(TaskControlBlock task, long result) {
            Syscall call = Ordering.callOf(task);
            // A write to a pipe has released by now, so its reading would seem to come after what it orders.
            boolean copied = call == Syscall.READ || (call == Syscall.WRITE && !(task.fileInUse() instanceof Pipe.End));
            if (running != null && copied && result > 0) {
                long pc = task.trapCx().sepc() - Integer.BYTES;
                running.check(
                        call == Syscall.READ ? Kind.WRITE : Kind.READ,
                        pc,
                        task.trapCx().x(Reg.A1),
                        (int) result);
            }
        }
    }

    private static boolean isOnlyAStore(Instruction atomic) {
        boolean swaps = atomic.op() == Op.AMOSWAP_W || atomic.op() == Op.AMOSWAP_D;
        return swaps && atomic.rd() == Reg.ZERO && (atomic.mode() & RL) == 0;
    }

    /** A four-byte instruction that the hart has just fetched. Its halves may lie in different pages. */
    private Instruction instructionAt(long pc) {
        long low = machine.ram().load(machine.hart().debugTranslate(pc), Short.BYTES);
        long high = machine.ram().load(machine.hart().debugTranslate(pc + Short.BYTES), Short.BYTES);
        return Decoder.decode((int) (high << Short.SIZE | low));
    }
}
