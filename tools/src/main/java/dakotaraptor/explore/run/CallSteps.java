package dakotaraptor.explore.run;

import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.call.Libraries;
import dakotaraptor.explore.call.Routine;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The steps that are calls of a library. Each is one step, unless it has to wait. Inside it the only other steps are
 * POSIX's calls that it makes for the program, and taking a mutex again after a wait on a condition.
 */
final class CallSteps implements Calls.Usher, Calls.Listener {
    /** A thread's later calls from one place are no choice points, if nothing is known of the function. */
    private static final int FIRST_CALLS = 16;

    private static final int EOWNERDEAD = 130;

    private final Stage stage;
    private final Synchronisation synchronisation;
    private final Calls calls;

    CallSteps(Stage stage, Synchronisation synchronisation, Libraries libraries) {
        this.stage = stage;
        this.synchronisation = synchronisation;
        calls = new Calls(stage.machine, libraries, this);
        calls.listen(this);
    }

    Calls calls() {
        return calls;
    }

    private static boolean isStep(Call call) {
        return call.isOutermost() || call.routine().family() == Routine.Family.SYNC;
    }

    /** Whether the program made the call, itself or through a function that does little else. */
    private boolean isForProgram(Strand strand, Call call) {
        return outerOf(strand, call).routine() == Routine.WRAPPER || call.isOutermost();
    }

    private Call outerOf(Strand strand, Call call) {
        Call outer = call.isOutermost() ? null : calls.current(strand.task());
        return outer == null ? call : outer;
    }

    /** An address within the program's instruction that made the call. */
    private long placeOf(Strand strand, Call call) {
        return outerOf(strand, call).returnAddress() - Short.BYTES;
    }

    @Override
    public boolean holdsBack(Call call) {
        if (!isStep(call)) {
            return false;
        }
        Strand strand = stage.dispatcher.current();
        boolean wouldSpin = call.routine() == Routine.SPIN_LOCK && look(strand, call.argument(0), false) != 0;
        if ((!strand.interrupted || wouldSpin) && offer(strand, call, wouldSpin)) {
            return true;
        } else if (wouldSpin) {
            // The library would spin where nobody sees it, so the thread does that here instead.
            stage.use(strand, call.argument(0), Integer.BYTES, false);
            stage.switchTo(strand, strand);
            return true;
        }
        stage.proceed(strand);
        return false;
    }

    private boolean offer(Strand strand, Call call, boolean wouldSpin) {
        Operation operation = Operation.of(call, strand, stage);
        if (operation == null) {
            operation = ofKernel(call, strand);
        }
        strand.pendingCall = call;
        strand.wanted = synchronisation.neededBy(operation);
        strand.site = Stage.siteOf(Hash.of(placeOf(strand, call), call.entry()));
        strand.target = targetOf(call, operation);
        Pause pause = wouldSpin ? Pause.SPIN : Pause.STEP;
        if (call.routine() == Routine.ATOMIC) {
            long sight = Hash.of(call.argument(0), look(strand, call.argument(0) & -Integer.BYTES, false));
            pause = strand.spins.look(strand.site, sight, stage.hart);
        } else if (!wouldSpin && operation != null && operation.mayBePolling()) {
            // A thread that gave way before its unlock would keep the others out for ever.
            boolean unlocks = operation.kind() == Operation.Kind.UNLOCK;
            pause = unlocks ? pause : strand.spins.look(strand.site, Hash.of(strand.target, strand.writes), stage.hart);
            if (!unlocks && !strand.spins.isRepeat(strand.site)) {
                stage.lineup.progress();
            }
        }
        boolean worthAChoice = stage.isThorough || stage.buffers.holdsFor(strand) || isWorthAChoice(strand, call);
        return stage.preempts(strand, placeOf(strand, call), pause, worthAChoice);
    }

    /** What the book's function will ask of the kernel. */
    private static @Nullable Operation ofKernel(Call call, Strand strand) {
        Syscall syscall = switch (call.routine()) {
            case KERNEL_MUTEX -> call.name().equals("mutex_lock") ? Syscall.MUTEX_LOCK : Syscall.MUTEX_UNLOCK;
            case KERNEL_SEMAPHORE -> Syscall.SEMAPHORE_UP;
            case KERNEL_CONDVAR -> Syscall.CONDVAR_SIGNAL;
            default -> null;
        };
        return syscall == null ? null : Operation.of(syscall, strand, call.argument(0), 0);
    }

    private static long targetOf(Call call, @Nullable Operation operation) {
        if (operation != null) {
            boolean isMemory = call.routine().family() == Routine.Family.SYNC && operation.object() != Stage.ENDINGS;
            return isMemory ? call.argument(0) & -Long.BYTES : operation.object();
        }
        return switch (call.routine()) {
            case ATOMIC -> call.argument(0) & -Long.BYTES;
            case STDIO -> Stage.KERNEL;
            case OTHER -> Stage.LIBRARY;
            default -> Strand.NOTHING;
        };
    }

    private boolean isWorthAChoice(Strand strand, Call call) {
        return isForProgram(strand, call)
                && switch (call.routine()) {
                    case WRAPPER, YIELD, PURE, MALLOC, CALLOC, ALIGNED_ALLOC, POSIX_MEMALIGN -> false;
                    case OTHER, FREE, REALLOC -> strand.visits(strand.site) < FIRST_CALLS;
                    default -> true;
                };
    }

    /** The four bytes at an address, which count towards the thread's rounds; or 0 if they are not in memory. */
    private int look(Strand strand, long address, boolean writes) {
        Footprints.Page page = strand.memory.page(strand.task(), address, stage.hasForked);
        if (page == null || address % Integer.BYTES != 0) {
            strand.rounds.forget();
            return 0;
        }
        page.touch(strand, address, Integer.BYTES, writes);
        if (strand.rounds.isWatched()) {
            strand.rounds.touch(page.physical(address), address, Integer.BYTES, writes, true);
        }
        return (int) (page.word(address) >>> (address % Long.BYTES * Byte.SIZE));
    }

    @Override
    public void entered(TaskControlBlock task, Call call) {
        if (!isStep(call)) {
            return;
        }
        Strand strand = stage.dispatcher.current();
        stage.buffers.drain(strand);
        if (isForProgram(strand, call)) {
            stage.observer.enters(strand, stage.chooser.steps(), call);
        }
        strand.isAccountedFor = !call.isOutermost() && isForProgram(strand, call);
        Operation operation = Operation.of(call, strand, stage);
        if (operation != null) {
            synchronisation.begin(strand, operation);
            if (call.routine() == Routine.COND_SIGNAL) {
                synchronisation.pickWaiter(strand, operation.object());
            } else if (call.routine() == Routine.MUTEX_INIT) {
                synchronisation.lock(operation.object()).holder = null;
            }
        } else if (call.routine() == Routine.THREAD_JOIN) {
            synchronisation.beginJoin(strand, call.argument(0));
        } else if (call.routine() == Routine.ATOMIC) {
            beginAtomic(strand, call);
        }
    }

    private void beginAtomic(Strand strand, Call call) {
        if (call.name().endsWith("_1") || call.name().endsWith("_2")) {
            look(strand, call.argument(0) & -Integer.BYTES, true);
        } else {
            strand.rounds.forget();
        }
        if (!strand.spins.isRepeat(strand.site)) {
            stage.lineup.progress();
        }
    }

    /** A spurious return is made of the library's own unlock and lock, which serve the call in turn. */
    @Override
    public boolean diverts(Call call) {
        if (!call.routine().waitsOnCondition()) {
            return false;
        }
        Strand strand = stage.dispatcher.current();
        OptionalLong unlock = calls.library().entryOf(Routine.MUTEX_UNLOCK);
        if (unlock.isEmpty()
                || calls.library().entryOf(Routine.MUTEX_LOCK).isEmpty()
                || stage.chooser.vary(strand, Variation.SPURIOUS_WAKE_UP, 0, 2, true) == 0) {
            return false;
        }
        strand.spuriousWakeUps++;
        strand.isDiverted = true;
        strand.isSignalled = true;
        strand.wanted = null;
        stage.observer.varies(strand, Variation.SPURIOUS_WAKE_UP, strand);
        serveBy(unlock.getAsLong(), call);
        return true;
    }

    @Override
    public boolean holdsBackReturn(Call call) {
        Strand strand = stage.dispatcher.current();
        if (!strand.isDiverted || !call.routine().waitsOnCondition()) {
            return false;
        }
        strand.isDiverted = false;
        serveBy(calls.library().entryOf(Routine.MUTEX_LOCK).orElseThrow(), call);
        return true;
    }

    private void serveBy(long function, Call wait) {
        stage.hart.setRegister(Reg.A0, wait.argument(1));
        stage.hart.setRegister(Reg.RA, wait.returnAddress());
        stage.hart.setPc(function);
    }

    @Override
    public boolean holdsBackRelock(Call wait) {
        Strand strand = stage.dispatcher.current();
        if (stage.isShownAgain()) {
            return false;
        }
        Synchronisation.Lock mutex = synchronisation.lock(stage.nameOf(strand, wait.argument(1)));
        if (!strand.interrupted) {
            strand.wanted = mutex;
            strand.pendingCall = wait;
            strand.site = Stage.siteOf(Hash.of(placeOf(strand, wait), 0));
            strand.target = wait.argument(1) & -Long.BYTES;
            if (stage.preempts(strand, placeOf(strand, wait), Pause.STEP, true)) {
                return true;
            }
        }
        stage.proceed(strand);
        strand.resumesOn = mutex.name;
        stage.effects.uses(mutex.name, true);
        return false;
    }

    @Override
    public void returned(TaskControlBlock task, Call call, long result) {
        if (!isStep(call)) {
            return;
        }
        Strand strand = stage.dispatcher.current();
        Routine routine = call.routine();
        boolean succeeded = (int) result == 0 || (int) result == EOWNERDEAD;
        Operation operation = Operation.of(call, strand, stage);
        if (operation != null) {
            synchronisation.end(strand, operation, succeeded);
        } else if (routine == Routine.THREAD_JOIN) {
            synchronisation.endJoin(strand, succeeded);
        } else if (routine == Routine.THREAD_CREATE && succeeded) {
            nameChild(strand, call.argument(0));
        } else if (routine != Routine.ATOMIC && routine != Routine.PURE && !strand.isAccountedFor) {
            stage.progress(strand);
        }
    }

    private void nameChild(Strand creator, long address) {
        Footprints.Page page = creator.memory.page(creator.task(), address, stage.hasForked);
        if (page != null && creator.child != null) {
            synchronisation.name(creator.child, page.word(address));
        }
    }

    /** The end of main or of a thread's function is a step, since the end of the thread follows. */
    @Override
    public boolean holdsBackLibrary(long pc, boolean outsideAnyCall) {
        Strand strand = stage.dispatcher.current();
        if (outsideAnyCall || stage.buffers.holdsFor(strand)) {
            if (isPreemptedAt(strand, pc, Pause.STEP)) {
                return true;
            }
            stage.buffers.drain(strand);
        }
        stage.progress(strand);
        return false;
    }

    /** A compiler makes such a loop of one that waits for a variable which is neither atomic nor volatile. */
    @Override
    public boolean holdsBackTightLoop(long pc) {
        Strand strand = stage.dispatcher.current();
        if (stage.threadsCreated == 1 || stage.isShownAgain()) {
            return false;
        }
        Pause pause = strand.interrupted ? Pause.STEP : strand.spins.look(Stage.siteOf(pc >> 1), pc, stage.hart);
        return isPreemptedAt(strand, pc, pause);
    }

    private boolean isPreemptedAt(Strand strand, long pc, Pause pause) {
        if (!strand.interrupted) {
            strand.site = Stage.siteOf(pc >> 1);
            strand.target = Strand.NOTHING;
            if (stage.preempts(strand, pc, pause, !strand.spins.isStale(strand.site))) {
                return true;
            }
        }
        stage.proceed(strand);
        return false;
    }

    @Override
    public void readsCounter() {
        stage.lineup.watchClock();
        stage.dispatcher.current().rounds.forget();
        stage.effects.sensesTime();
    }
}
