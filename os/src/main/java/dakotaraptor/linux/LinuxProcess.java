package dakotaraptor.linux;

import dakotaraptor.linux.abi.Errno;
import dakotaraptor.linux.abi.Sig;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Blocker.WokenBy;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.Abi;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.Signal;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a process has while it runs one Linux program, beside its control block. It takes nothing from the system
 * before {@link #start}, and gives all back at {@link #stop}. Its public methods of its own are for tools.
 */
public final class LinuxProcess implements Abi {
    final Linux linux;
    final AddressSpace space;
    final Inheritance inheritance;
    final Delivery delivery;
    final Timers timers;

    /** The threads that have not exited. */
    final Map<TaskControlBlock, LinuxThread> threads = new LinkedHashMap<>();

    /** The processor time of its threads' finished turns, and that of the children it has waited for. */
    long pastNanos;

    long childrenNanos;

    /** Lets the parent go on, if that is waiting in {@code vfork}. */
    @Nullable
    Runnable atStop;

    private final MissingCalls missing = new MissingCalls();
    private @Nullable ProcessControlBlock block;
    private @Nullable LinuxThread running;
    private long runningSince;

    LinuxProcess(Linux linux, AddressSpace space, Inheritance inheritance) {
        this.linux = linux;
        this.space = space;
        this.inheritance = inheritance;
        this.delivery = new Delivery(this, linux.queuedSignals);
        this.timers = new Timers(this);
    }

    @Override
    public void start(ProcessControlBlock process) {
        block = process;
        space.count();
        if (inheritance.group < 0) {
            inheritance.group = process.pid();
            inheritance.session = 0;
        }
        add(process.mainThread(), process.pid());
        switched(process.mainThread(), linux.kernel.processor().current() == process.mainThread());
    }

    @Override
    public Step syscall(TaskControlBlock task, long number) throws Failure {
        return Dispatch.serve(running(), number);
    }

    @Override
    public long resultOf(TaskControlBlock task, Exception failure) {
        if (failure instanceof Failure plain && plain.kind() == Failure.Kind.STARVED && !task.hasExited()) {
            delivery.starve(task);
        }
        return -Errno.of(failure).number();
    }

    @Override
    public boolean fault(TaskControlBlock task, long scause, long stval) {
        Faults.serve(running(), scause, stval);
        return true;
    }

    @Override
    public boolean returnToUser(TaskControlBlock task) {
        return running().returnToUser();
    }

    @Override
    public void switched(TaskControlBlock task, boolean in) {
        long now = linux.deadlines.now();
        if (running != null) {
            running.pastNanos += now - runningSince;
            pastNanos += now - runningSince;
        }
        running = in ? threads.get(task) : null;
        runningSince = now;
    }

    @Override
    public boolean intercept(Signal signal) {
        return delivery.intercept(signal.number());
    }

    @Override
    public WokenBy alsoWokenBy() {
        if (timers.canFire()) {
            return WokenBy.TIME;
        } else if (delivery.awaitsCtrlC()) {
            return WokenBy.INPUT;
        }
        return space.isShared() || delivery.hasHandlers() ? WokenBy.PROCESS : WokenBy.NOBODY;
    }

    @Override
    public WokenBy polledFor(TaskControlBlock task, long result) {
        long number = task.trapCx().x(Reg.A7);
        boolean yielded = number == Call.SCHED_YIELD.number();
        // After rt_sigreturn the registers are those of some other moment.
        if (!(yielded || number == Call.WAIT4.number())
                || result != 0
                || running().hasLeftHandler()) {
            return WokenBy.NOBODY;
        }
        // While a timer counts processor time, even a poll changes something.
        return timers.countsProcessorTime() ? WokenBy.NOBODY : yielded ? WokenBy.SIBLING : WokenBy.CHILD;
    }

    @Override
    public void childExited(ProcessControlBlock child) {
        WaitCalls.childExited(this, child);
    }

    @Override
    public void stop(int code) {
        switched(block().mainThread(), false);
        timers.close();
        for (LinuxThread thread : List.copyOf(threads.values())) {
            remove(thread);
        }
        delivery.signals.discard(-1);
        if (atStop != null) {
            atStop.run();
            atStop = null;
        }
        space.release();
        linux.files().programStopped(block());
        boolean stoppedByAnother = code == -Sig.KILL || code == -Sig.TERM || code == -Sig.PIPE;
        if (code != 0 && !stoppedByAnother && !missing.isEmpty()) {
            linux.kernel.console().println("[kernel] " + block + " had asked for what this kernel lacks: " + missing);
        }
    }

    /** The live thread that {@code gettid} and a mutex's owner field know by this number. */
    public @Nullable TaskControlBlock taskWithId(int id) {
        LinuxThread thread = linux.threads.get(id);
        return thread == null ? null : thread.task();
    }

    /** The live thread whose exit wakes the futex at this address, which is how {@code pthread_join} waits. */
    public @Nullable TaskControlBlock taskJoinedAt(long address) {
        for (LinuxThread thread : threads.values()) {
            if (address != 0 && thread.tidAddress == address) {
                return thread.task();
            }
        }
        return null;
    }

    /** The name that the program has given the thread, or else an empty one. */
    public String nameOf(TaskControlBlock task) {
        LinuxThread thread = threads.get(task);
        return thread == null ? "" : thread.name;
    }

    ProcessControlBlock block() {
        return Objects.requireNonNull(block, "the program has not started");
    }

    int pid() {
        return block().pid();
    }

    LinuxThread mainThread() {
        return Objects.requireNonNull(threads.get(block().mainThread()), "the main thread has exited");
    }

    LinuxThread add(TaskControlBlock task, int id) {
        LinuxThread thread = new LinuxThread(this, task, id);
        threads.put(task, thread);
        linux.threads.put(id, thread);
        return thread;
    }

    /** Ends what is Linux's of a thread. */
    void remove(LinuxThread thread) {
        threads.remove(thread.task());
        linux.threads.remove(thread.id);
        thread.signals.close();
        FutexCalls.releaseRobustMutexes(thread);
    }

    long cpuNanos() {
        return pastNanos + (running == null ? 0 : linux.deadlines.now() - runningSince);
    }

    long cpuNanos(LinuxThread thread) {
        return thread.pastNanos + (thread == running ? linux.deadlines.now() - runningSince : 0);
    }

    /** The failure for something that Linux has and this kernel has not. */
    Failure lacks(Errno errno, String what) {
        missing.note(what);
        return errno.failure("this kernel lacks " + what);
    }

    private LinuxThread running() {
        return Objects.requireNonNull(running, "none of the program's threads is running");
    }
}
