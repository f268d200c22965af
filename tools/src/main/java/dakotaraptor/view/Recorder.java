package dakotaraptor.view;

import static dakotaraptor.view.Event.NOBODY;

import dakotaraptor.inspect.model.SyscallText;
import dakotaraptor.inspect.model.WalkedSpace;
import dakotaraptor.os.arch.Scause;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.Signal;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.view.Event.Kind;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Probe;
import dakotaraptor.vm.elf.ElfFile;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns what one kernel reports, and what it prints, into {@link Event}s in the order of their moments. */
final class Recorder implements KernelEvents {
    /** No count or error is this large, so such a result is an address. */
    private static final long LEAST_ADDRESS = 1L << 32;

    private final Hart hart;
    private final Cast cast;
    private final Runnable afterEach;
    private final List<Event> events = new ArrayList<>();

    private int running = NOBODY;

    /** Whose output the console gets now: in a trap that is no call, it is the kernel's. */
    private int speaker = NOBODY;

    private long ecallAt;
    private String failure = "";

    // The output of one gate makes one event.
    private final StringBuilder printing = new StringBuilder();
    private long printingAt;
    private long printed;

    /** The {@code cast} must hear each event first. {@code afterEach} runs whenever the recording has grown. */
    Recorder(Hart hart, Cast cast, Runnable afterEach) {
        this.hart = hart;
        this.cast = cast;
        this.afterEach = afterEach;
        hart.addProbe(new Ecalls());
    }

    /** Call it between runs. */
    List<Event> events() {
        flushOutput();
        return events;
    }

    int size() {
        return events.size();
    }

    long bytesPrinted() {
        return printed;
    }

    void prints(int value) {
        if (printingAt != afterThisGate()) {
            flushOutput();
        }
        printingAt = afterThisGate();
        printing.append((char) (value & 0xff));
        printed++;
        afterEach.run();
    }

    /**
     * The gate at {@code end} has shut the machine down, which leaves nothing to look at. So what it reported is moved
     * to just before it, and the tasks that it swept away stay.
     */
    void endAt(long end) {
        List<Event> kept = new ArrayList<>();
        for (List<Event> all = events();
                !all.isEmpty() && all.get(all.size() - 1).at() > end; ) {
            Event late = all.remove(all.size() - 1);
            if (late.kind() == Kind.PRINTS || late.kind() == Kind.DEADLOCKS) {
                kept.add(0, new Event(end, late.kind(), late.lane(), late.by(), late.text()));
            }
        }
        events.addAll(kept);
    }

    @Override
    public void programLoaded(ProcessControlBlock process, ElfFile elf) {
        if (running != NOBODY) {
            add(Kind.EXECUTES, running, process.name());
        }
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        add(new Event(afterThisGate(), Kind.CREATED, cast.laneOf(task), cast.laneOf(creator), ""));
    }

    @Override
    public void switchedIn(TaskControlBlock task) {
        add(Kind.RUNS, cast.laneOf(task), "");
        running = cast.laneOf(task);
        speaker = running;
    }

    @Override
    public void switchedOut(TaskControlBlock task, boolean preempted) {
        Blocker blocker = task.blocker();
        if (blocker != null) {
            add(Kind.BLOCKS, running, blocker.describe());
        } else if (!task.hasExited()) {
            add(preempted ? Kind.PREEMPTED : Kind.YIELDS, running, "");
        }
        running = NOBODY;
        letTheKernelSpeak();
    }

    @Override
    public void woken(TaskControlBlock task, Blocker blocker) {
        add(new Event(afterThisGate(), Kind.WOKEN, cast.laneOf(task), speaker, ""));
    }

    @Override
    public void syscallEntered(TaskControlBlock task, long number) {
        add(new Event(ecallAt, Kind.CALLS, running, NOBODY, SyscallText.of(task, number)));
        speaker = running;
    }

    @Override
    public void syscallFailed(TaskControlBlock task, String reason) {
        failure = " (" + reason + ")";
    }

    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        add(Kind.RETURNS, running, (result >= LEAST_ADDRESS ? WalkedSpace.hex(result) : result) + failure);
        failure = "";
    }

    @Override
    public void trapped(@Nullable TaskControlBlock task, long scause, long stval) {
        add(Kind.TRAPS, running, Scause.describe(scause, stval));
        letTheKernelSpeak();
    }

    @Override
    public void faulted(TaskControlBlock task, Signal signal) {
        add(Kind.FAULTS, cast.laneOf(task), signal.name());
        letTheKernelSpeak();
    }

    @Override
    public void taskExited(TaskControlBlock task) {
        add(Kind.EXITS, cast.laneOf(task), Integer.toString(task.exitCode()));
    }

    @Override
    public void deadlocked(ProcessControlBlock process) {
        add(Kind.DEADLOCKS, cast.laneOf(process.mainThread()), "");
        letTheKernelSpeak();
    }

    private void letTheKernelSpeak() {
        flushOutput();
        speaker = NOBODY;
    }

    private void add(Kind kind, int lane, String text) {
        add(new Event(afterThisGate(), kind, lane, NOBODY, text));
    }

    private void add(Event event) {
        events().add(event);
        afterEach.run();
    }

    private void flushOutput() {
        if (!printing.isEmpty()) {
            events.add(new Event(printingAt, Kind.PRINTS, speaker, NOBODY, printing.toString()));
            printing.setLength(0);
        }
    }

    /** The kernel reports only from its gates. */
    private long afterThisGate() {
        return hart.executed() + Hart.GATE_COST;
    }

    /** Notes the moment of each {@code ecall}, which the kernel hears of only when the registers have been saved. */
    private final class Ecalls implements Probe {
        @Override
        public boolean watchesUserEffectsOnly() {
            return true;
        }

        @Override
        public boolean ignores(long pc) {
            return true;
        }

        @Override
        public boolean beforeSystemCall(long pc) {
            ecallAt = hart.executed();
            return false;
        }
    }
}
