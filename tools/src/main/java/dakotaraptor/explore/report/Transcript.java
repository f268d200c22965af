package dakotaraptor.explore.report;

import dakotaraptor.debuginfo.Datum;
import dakotaraptor.debuginfo.DebugInfoCache;
import dakotaraptor.debuginfo.Frame;
import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.check.Checks;
import dakotaraptor.explore.check.Warning;
import dakotaraptor.explore.race.Race;
import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Pause;
import dakotaraptor.explore.run.Spin;
import dakotaraptor.explore.run.Strand;
import dakotaraptor.explore.run.Variation;
import dakotaraptor.inspect.model.Block;
import dakotaraptor.inspect.model.Source;
import dakotaraptor.inspect.model.Sources;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.Signal;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.os.task.TaskStatus;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Probe;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.isa.Instruction;
import dakotaraptor.vm.isa.Shape;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Puts one run into words: let it observe a replay, and hand it to a report. It shows the program's own steps, and
 * leaves out what a library does inside a call.
 */
public final class Transcript implements Observer {
    /** How many events follow the warning that a transcript is made for. */
    private static final int AFTERMATH = 6;

    private final DebugInfoCache programs;
    private final Checks.Effort effort;
    private final Predicate<Warning.Kind> fails;
    private final Story story = new Story();
    private final Printout printout = new Printout();
    private final List<Race> races = new ArrayList<>();
    private final List<Warning> warnings = new ArrayList<>();
    private final List<Loop> loops = new ArrayList<>();
    private final Set<Variation> variations = EnumSet.noneOf(Variation.class);
    private @Nullable Machine machine;
    private @Nullable Tools tools;
    private @Nullable TaskControlBlock running;

    private record Tools(Sources sources, Calls calls, CallLines callLines) {}

    public Transcript() {
        this(new DebugInfoCache(), Checks.Effort.GLANCE, kind -> false);
    }

    /** The interleaving ends soon after the first warning of a kind that {@code fails}. */
    Transcript(DebugInfoCache programs, Checks.Effort effort, Predicate<Warning.Kind> fails) {
        this.programs = programs;
        this.effort = effort;
        this.fails = fails;
    }

    List<Event> events() {
        return story.events();
    }

    /** Those that were asked for as failures. */
    List<Race> races() {
        return races;
    }

    List<Warning> warnings() {
        return warnings;
    }

    List<Loop> loops() {
        return loops;
    }

    Set<Variation> variations() {
        return variations;
    }

    Printout printout() {
        return printout;
    }

    @Override
    public void starts(Machine started) {
        machine = started;
    }

    @Override
    public BootOptions attach(Machine attached, Calls calls, BootOptions options) {
        Sources sources = new Sources(attached, programs);
        CallLines callLines = new CallLines(story, sources, calls);
        tools = new Tools(sources, calls, callLines);
        calls.listen(callLines);
        Checks.Listener listener = (kind, key, words) -> warn(words.get());
        return Checks.attach(
                attached,
                calls,
                sources,
                effort,
                listener,
                options.withEvents(sources).withEvents(callLines));
    }

    private void warn(Warning warning) {
        warnings.add(warning);
        Speaker speaker = story.speakerOf(Objects.requireNonNull(running));
        story.later(() -> {
            story.add(speaker, Event.Kind.WARNING, speaker.target, null, warning.headline());
            if (fails.test(warning.kind())) {
                story.endAfter(AFTERMATH);
            }
        });
    }

    @Override
    public void prints(int value) {
        printout.add(value);
    }

    @Override
    public void races(Race race) {
        races.add(race);
    }

    @Override
    public void programLoaded(ProcessControlBlock process, ElfFile elf) {
        story.complete();
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        if (!task.isKernelThread()) {
            story.enrol(task);
        }
    }

    @Override
    public void switchedIn(TaskControlBlock task) {
        running = task.isKernelThread() ? running : task;
    }

    @Override
    public void accesses(Strand strand, long step, long pc, Probe.Access access, long address, int size) {
        story.complete();
        if (!tools().calls().isOwn(pc) || story.hasEnded()) {
            return;
        }
        TaskControlBlock task = strand.task();
        Source source = sourceOf(task);
        Speaker speaker = story.speakerOf(task);
        Frame frame = story.frameOf(source, task, pc);
        Block block = source.blockAt(address);
        if (block != null
                && block.allocation().passesThrough(CallLines.CXX_THREAD)
                && !source.info().framesAt(pc).get(0).own()) {
            return;
        }
        Datum datum = source.nameOf(task, address, size);
        long target = address & -Long.BYTES;
        speaker.target = target;
        String before = valueAt(task, address, size, datum);
        if (!access.writes()) {
            story.addUnlessRepeated(
                    speaker, Event.Kind.ACCESS, target, frame, "reads " + datum.name() + " = " + before);
            return;
        }
        // A store that is held back may not be in memory by the time that it is told.
        String stored =
                access == Probe.Access.STORE ? new Wording(source, task).value(storedBy(pc), size, datum) : null;
        story.later(() -> {
            String after = stored != null ? stored : valueAt(task, address, size, datum);
            if (access == Probe.Access.STORE) {
                String held = speaker.held.containsKey(address) ? " (buffered)" : "";
                story.add(speaker, Event.Kind.ACCESS, target, frame, "writes " + datum.name() + " = " + after + held);
            } else {
                String text = "atomic " + datum.name() + ": " + before + " -> " + after;
                story.addUnlessRepeated(speaker, Event.Kind.ACCESS, target, frame, text);
            }
            if (!after.equals(before)) {
                speaker.loop.clear();
            }
        });
    }

    private long storedBy(long pc) {
        Instruction store = tools().calls().library().instructionAt(pc);
        Hart hart = Objects.requireNonNull(machine).hart();
        return store.op().shape() == Shape.FLOAT_STORE ? hart.floatRegister(store.rs2()) : hart.register(store.rs2());
    }

    private String valueAt(TaskControlBlock task, long address, int size, Datum datum) {
        Source source = sourceOf(task);
        OptionalLong bits = source.value(address, size);
        return bits.isEmpty() ? "?" : new Wording(source, task).value(bits.getAsLong(), size, datum);
    }

    @Override
    public void calls(Strand strand, long step, long pc, Syscall call) {
        story.complete();
        story.speakerOf(strand.task()).target = strand.target();
    }

    @Override
    public void enters(Strand strand, long step, Call call) {
        story.complete();
        story.speakerOf(strand.task()).target = strand.target();
    }

    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        story.complete();
    }

    @Override
    public void switches(Strand from, Pause why, Strand to) {
        story.complete();
        TaskControlBlock task = from.task();
        Speaker speaker = story.speakerOf(task);
        if (task.hasExited() || story.hasEnded()) {
            return;
        }
        switch (why) {
            case STEP ->
                story.add(speaker, Event.Kind.PREEMPTION, from.target(), frameOf(task), "preempted" + in(task));
            case LONG_TURN -> longTurn(from);
            case SPIN -> story.addUnlessRepeated(speaker, Event.Kind.STATE, from.target(), frameOf(task), "spins");
            case YIELD -> story.addUnlessRepeated(speaker, Event.Kind.STATE, Strand.NOTHING, null, "yields");
            default -> {}
        }
    }

    private String in(TaskControlBlock task) {
        Call call = tools().calls().current(task);
        return call == null || tools().calls().pending(task) != null ? "" : " in " + call.name();
    }

    /** The end of a time slice matters only if it catches the thread at work on shared memory. */
    private void longTurn(Strand strand) {
        TaskControlBlock task = strand.task();
        Speaker speaker = story.speakerOf(task);
        Event last = story.last();
        boolean caught = last != null && last.actor == speaker.actor && last.kind == Event.Kind.ACCESS;
        if (last != null && caught && task.status() == TaskStatus.READY) {
            story.add(speaker, Event.Kind.PREEMPTION, last.target, null, "preempted by the timer");
        } else {
            story.addUnlessRepeated(speaker, Event.Kind.STATE, strand.target(), null, "its turn is over");
        }
    }

    @Override
    public void switchedOut(TaskControlBlock task, boolean preempted) {
        story.complete();
        Blocker blocker = task.blocker();
        if (blocker != null && !task.isKernelThread() && !story.hasEnded()) {
            tools().callLines().blocks(task);
            Speaker speaker = story.speakerOf(task);
            String what = sourceOf(task).waitOf(task, blocker).what();
            story.addUnlessRepeated(speaker, Event.Kind.STATE, speaker.target, null, "waits for " + what);
        }
    }

    @Override
    public void varies(Strand strand, Variation variation, Strand other) {
        variations.add(variation);
        String who = other.task().label();
        String text = switch (variation) {
            case SPURIOUS_WAKE_UP -> "spurious wake-up";
            case WAKE_ORDER -> "wakes " + who + " out of turn";
            case LONG_DELAY -> "delayed until " + who + " wakes";
            case HELD_STORE -> "holds a store back";
        };
        story.add(story.speakerOf(strand.task()), Event.Kind.PREEMPTION, strand.target(), null, text);
    }

    @Override
    public void holdsStore(Strand strand, long pc, long address, int size) {
        TaskControlBlock task = strand.task();
        story.speakerOf(task).held.put(address, sourceOf(task).nameOf(task, address, size));
    }

    @Override
    public void showsStore(Strand strand, long pc, long address, int size, long value) {
        story.complete();
        TaskControlBlock task = strand.task();
        Speaker speaker = story.speakerOf(task);
        Datum datum = speaker.held.remove(address);
        if (datum != null) {
            Source source = sourceOf(task);
            String text =
                    datum.name() + " = " + new Wording(source, task).value(value, size, datum) + " becomes visible";
            story.add(
                    speaker,
                    Event.Kind.STATE,
                    address & -Long.BYTES,
                    source.info().ownFrameAt(pc),
                    text);
        }
    }

    @Override
    public void livelocked(List<Spin> spins) {
        story.complete();
        loops.addAll(Loop.of(tools().sources(), spins));
    }

    @Override
    public void faulted(TaskControlBlock task, Signal signal) {
        story.add(story.speakerOf(task), Event.Kind.STATE, Strand.NOTHING, frameOf(task), "dies of " + signal.name());
    }

    private @Nullable Frame frameOf(TaskControlBlock task) {
        return story.frameOf(sourceOf(task), task, sourceOf(task).pcOf(task));
    }

    private Source sourceOf(TaskControlBlock task) {
        return tools().sources().of(task.process());
    }

    private Tools tools() {
        return Objects.requireNonNull(tools);
    }
}
