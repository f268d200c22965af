package dakotaraptor.explore.run;

import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.os.arch.Scause;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.FirstOf;
import dakotaraptor.os.task.Abi;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.elf.ElfFile;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Keeps a strand for each user thread and footprints for each address space, from what the kernel tells. */
final class Lives implements KernelEvents {
    private final Stage stage;
    private final Dispatcher dispatcher;
    private final Synchronisation synchronisation;
    private final KernelSteps kernelSteps;
    private final Calls calls;
    private final IntFunction<Footprints> newFootprints;
    private int spaces;

    Lives(
            Stage stage,
            Synchronisation synchronisation,
            KernelSteps kernelSteps,
            Calls calls,
            IntFunction<Footprints> newFootprints) {
        this.stage = stage;
        this.dispatcher = stage.dispatcher;
        this.synchronisation = synchronisation;
        this.kernelSteps = kernelSteps;
        this.calls = calls;
        this.newFootprints = newFootprints;
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        if (task.isKernelThread()) {
            return;
        }
        Strand parent = creator == null || creator.isKernelThread() ? null : dispatcher.strandOf(creator);
        boolean sibling = parent != null && parent.task().process() == task.process();
        Footprints memory = parent != null && sibling ? parent.memory : newFootprints.apply(++spaces);
        memory.threads++;
        Strand strand =
                new Strand(stage.threadsCreated++, task, memory, new Rounds(stage.machine.ram(), stage.isThorough));
        dispatcher.enrol(strand);
        if (task.abi() == Abi.BOOK) {
            synchronisation.name(strand, task.tid());
        }
        if (parent != null) {
            parent.child = strand;
            stage.hasForked |= !sibling;
            stage.effects.enables(strand);
            stage.progress(parent);
        }
        if (strand.id() == 1) {
            stage.chooser.profile().noteSecondThread(stage.hart.executed());
        }
    }

    @Override
    public void programLoaded(ProcessControlBlock process, ElfFile elf) {
        if (stage.threadsCreated > 0) {
            Strand strand = dispatcher.current();
            strand.moveInto(newFootprints.apply(++spaces));
            strand.memory.threads = 1;
        }
    }

    @Override
    public void switchedIn(TaskControlBlock task) {
        if (task.isKernelThread()) {
            return;
        }
        Strand strand = dispatcher.current();
        stage.buffers.lay(strand);
        if (strand.isInsideCall) {
            strand.isInsideCall = false;
            kernelSteps.resumes(strand);
            if (strand.wakesAt != Strand.NEVER) {
                stage.effects.uses(Stage.TIME, strand.mayTimeOut);
            }
            if (strand.mayTimeOut && strand.operation != null) {
                stage.effects.uses(strand.operation.object(), true);
            }
            strand.wakesAt = Strand.NEVER;
            strand.mayTimeOut = false;
        }
    }

    @Override
    public void switchedOut(TaskControlBlock task, boolean preempted) {
        if (task.isKernelThread()) {
            return;
        }
        Strand strand = dispatcher.current();
        strand.rounds.settle();
        stage.buffers.lift(strand);
        strand.isInsideCall = !preempted;
        Blocker blocker = task.blocker();
        if (blocker != null) {
            blocks(strand, blocker);
        } else if (preempted && !strand.interrupted) {
            strand.rounds.watch();
            strand.pauseUnderLock = strand.rounds.holdsLocks() ? Pause.LONG_TURN : Pause.STEP;
            stage.buffers.age(null);
        }
        dispatcher.switchedOut(
                task, preempted, preempted && !calls.isOwn(task.trapCx().sepc()));
    }

    private void blocks(Strand strand, Blocker blocker) {
        strand.wakesAt = blocker.deadline();
        strand.mayTimeOut = blocker instanceof FirstOf && strand.wakesAt != Strand.NEVER;
        if (strand.syscall != Purpose.SLEEP && !strand.isLocking()) {
            stage.livelocks.disturb();
            strand.rounds.forget();
        }
        if (strand.mayTimeOut) {
            stage.effects.uses(Stage.TIME, true);
        }
        if (strand.resumesOn != Strand.NOTHING) {
            stage.effects.uses(strand.resumesOn, true);
        }
        Call call = calls.innermost(strand.task());
        if (call != null) {
            stage.observer.waits(strand, call, synchronisation.holderFor(strand));
        }
    }

    /** A thread that a timeout could have woken was not waiting for its waker: the two race. */
    @Override
    public void woken(TaskControlBlock task, Blocker blocker) {
        if (task.isKernelThread()) {
            return;
        }
        Strand strand = dispatcher.strandOf(task);
        strand.isSignalled = true;
        if (strand.syscall != Purpose.SLEEP && !strand.isLocking()) {
            stage.livelocks.disturb();
        }
        if (strand.wakesAt == Strand.NEVER) {
            stage.effects.enables(strand);
        } else if (strand.mayTimeOut && stage.machine.nanos() < strand.wakesAt) {
            stage.effects.uses(Stage.TIME, true);
        }
    }

    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        Strand strand = dispatcher.current();
        strand.memory.forgetFrames();
        kernelSteps.returned(strand, result);
    }

    @Override
    public void trapped(@Nullable TaskControlBlock task, long scause, long stval) {
        if (task != null && !task.isKernelThread() && !Scause.isInterrupt(scause)) {
            dispatcher.current().memory.forgetFrames();
        }
    }

    @Override
    public void signalled(TaskControlBlock task, int number) {
        stage.progress(dispatcher.strandOf(task));
    }

    @Override
    public void taskExited(TaskControlBlock task) {
        if (!task.isKernelThread()) {
            Strand strand = dispatcher.strandOf(task);
            strand.memory.threads--;
            strand.memory.forget(strand.stackBottom, strand.stackTop);
            stage.buffers.discard(strand);
            stage.effects.uses(Stage.ENDINGS, false);
            stage.progress(strand);
            dispatcher.dismiss(strand);
        }
    }

    @Override
    public void processExited(ProcessControlBlock process) {
        stage.effects.usesEverything();
        stage.livelocks.exited(process);
    }
}
