package dakotaraptor.os.signal;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Resource;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.TaskControlBlock;
import org.jspecify.annotations.Nullable;

/** The signals of a thread: those it blocks, those it has yet to take, and how they interrupt its waits. */
public final class ThreadSignals implements Resource {
    final PendingSignals pending;

    private final ProcessSignals process;
    private final TaskControlBlock task;
    private long mask;
    private long awaited;
    private boolean interruptible;
    private boolean interrupted;

    public ThreadSignals(ProcessSignals process, TaskControlBlock task, long mask) {
        this.process = process;
        this.task = task;
        this.mask = mask;
        this.pending = new PendingSignals(process.queued);
        process.threads.add(this);
    }

    public long mask() {
        return mask;
    }

    public void setMask(long blocked) {
        mask = blocked;
    }

    /** Has the next signal of {@code set} interrupt the thread's wait, even if it is blocked. */
    public void await(long set) {
        awaited = set;
    }

    /** What is pending for this thread or for its process. */
    public long pending() {
        return pending.set() | process.pending.set();
    }

    public boolean blocks(int number) {
        return (mask & SentSignal.setOf(number)) != 0;
    }

    public boolean accepts(int number) {
        return ((~mask | awaited) & SentSignal.setOf(number)) != 0;
    }

    public void send(SentSignal signal) throws Failure {
        // One that is blocked is kept even so, since it may have a handler by the time it is unblocked.
        if (signal.isIn(process.ignored & ~mask)) {
            return;
        }
        pending.add(signal);
        task.signalled(signal.number());
        if (accepts(signal.number())) {
            awaited = 0;
            interrupted |= interruptible && task.interrupt();
        }
    }

    /** Takes a pending signal of {@code set}: the thread's own first. */
    public @Nullable SentSignal take(long set) {
        SentSignal own = pending.take(set);
        return own != null ? own : process.pending.take(set);
    }

    /** {@code step}, except that a signal ends any of its waits, and the thread goes on with {@code instead}. */
    public Step interruptibly(Step step, Step.Continuation instead) throws Failure {
        if (step instanceof Step.Yield pause) {
            return Step.yieldThen(() -> interruptibly(pause.then().resume(), instead));
        }
        if (!(step instanceof Step.Block block)) {
            return step;
        }
        if ((pending() & ~mask & ~process.ignored) != 0) {
            return instead.resume();
        }
        interruptible = true;
        interrupted = false;
        return Step.block(block.blocker(), () -> {
            interruptible = false;
            return interrupted ? instead.resume() : interruptibly(block.then().resume(), instead);
        });
    }

    /** The thread takes no more signals. */
    @Override
    public void close() {
        pending.discard(-1);
        process.threads.remove(this);
    }
}
