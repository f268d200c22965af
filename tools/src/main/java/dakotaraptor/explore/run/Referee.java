package dakotaraptor.explore.run;

import dakotaraptor.os.boot.Outcome;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.Signal;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Ends a run that is too long, and gives the verdict. Others add to its list of remarks. */
final class Referee implements KernelEvents {
    /** Threads that have all spun for so many turns are not going to stop. */
    private static final int MOST_HOPELESS_TURNS = 3000;

    /** A run with a remark that fails gets so many more instructions, in which to show what comes of that. */
    private static final long STEPS_AFTER_A_REMARK = 20_000_000;

    /** The processes that a program leaves behind get so many more. */
    private static final long STEPS_AFTER_THE_END = 2_000_000;

    private static final long INPUT_POLL_NANOS = 200_000;

    private final Machine machine;
    private final Stage stage;
    private final List<Remark> remarks;
    private int remarksSeen;
    private long limit;
    private @Nullable ProcessControlBlock program;
    private @Nullable Signal signal;
    private @Nullable Integer exitCode;
    private boolean isFrozen;

    Referee(Machine machine, Stage stage, long limit, List<Remark> remarks) {
        this.remarks = remarks;
        this.machine = machine;
        this.stage = stage;
        this.limit = limit;
        stage.livelocks.whenProved(() -> machine.stop(new Halt.TimedOut()));
    }

    /** Runs the machine until it halts, is over its limit, or idles with nothing on its way that could wake it. */
    Halt run(Line console) {
        while (true) {
            Halt halt = machine.runUntil(limit);
            if (halt != null) {
                return halt;
            } else if (machine.hart().executed() >= limit || !console.isStarved()) {
                isFrozen = machine.hart().executed() < limit;
                return new Halt.TimedOut();
            }
            LockSupport.parkNanos(INPUT_POLL_NANOS);
        }
    }

    @Override
    public void processExited(ProcessControlBlock process) {
        if (process == program) {
            exitCode = process.exitCode();
            limit = Math.min(limit, machine.hart().executed() + STEPS_AFTER_THE_END);
        }
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        if (creator == null && !task.isKernelThread()) {
            program = task.process();
        }
    }

    @Override
    public void trapped(@Nullable TaskControlBlock task, long scause, long stval) {
        stopIfTooLong();
    }

    @Override
    public void syscallEntered(TaskControlBlock task, long number) {
        stopIfTooLong();
    }

    private void stopIfTooLong() {
        while (remarksSeen < remarks.size()) {
            if (remarks.get(remarksSeen++).fails()) {
                limit = Math.min(limit, machine.hart().executed() + STEPS_AFTER_A_REMARK);
            }
        }
        if (machine.hart().executed() > limit || isHopeless()) {
            machine.stop(new Halt.TimedOut());
        }
    }

    private boolean isHopeless() {
        return stage.lineup.hopelessTurns() > MOST_HOPELESS_TURNS && !stage.livelocks.isAnyChanging();
    }

    @Override
    public void faulted(TaskControlBlock task, Signal fatal) {
        if (task.process() == program) {
            signal = fatal;
        }
    }

    /** How the run ended, leaving the remarks aside. */
    Verdict ending(Halt halt, Outcome outcome) {
        RunException.throwIfBroken(halt, outcome);
        if (halt instanceof Halt.Quit) {
            return new Verdict.Abandoned();
        } else if (outcome instanceof Outcome.Exited exited) {
            return signal == null ? new Verdict.Exited(exited.code()) : new Verdict.Killed(signal);
        } else if (outcome instanceof Outcome.Deadlocked) {
            return new Verdict.Deadlocked();
        }
        if (exitCode != null) {
            return signal == null ? new Verdict.Exited(exitCode) : new Verdict.Killed(signal);
        } else if (stage.livelocks.isProved()) {
            return new Verdict.Livelocked();
        }
        return isFrozen || isHopeless() ? new Verdict.Stalled() : new Verdict.OutOfSteps();
    }

    Verdict judge(Verdict ending) {
        for (Remark remark : remarks) {
            if (remark.fails() && !ending.isFailure()) {
                return remark.kind().equals(Remark.RACE) ? new Verdict.Raced() : new Verdict.Flagged(remark.kind());
            }
        }
        return ending;
    }
}
