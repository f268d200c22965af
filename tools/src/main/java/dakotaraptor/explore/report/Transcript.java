package dakotaraptor.explore.report;

import dakotaraptor.explore.Names;
import dakotaraptor.explore.race.Race;
import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Pause;
import dakotaraptor.explore.run.Strand;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.Signal;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.os.task.TaskStatus;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Probe;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.elf.Symbols;
import dakotaraptor.vm.isa.Reg;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Puts one run into words: let it observe a replay, and hand it to a report. It leaves out what a thread repeats while
 * it waits, and what the C library does to its own memory.
 */
public final class Transcript implements Observer {
    private static final int MOST_EVENTS = 50_000;
    private static final int OUTPUT_KEPT = 4096;

    /** How many of a thread's latest events a waiting loop can consist of. */
    private static final int LOOP_LENGTH = 6;

    private final List<Race> races = new ArrayList<>();
    private final Map<ProcessControlBlock, Symbols> symbols = new HashMap<>();
    private final Map<TaskControlBlock, Speaker> speakers = new HashMap<>();
    private final byte[] output = new byte[2 * OUTPUT_KEPT];
    private int outputLength;
    private List<Event> events = new ArrayList<>();
    private long count;
    private @Nullable Machine machine;

    /** Completes the latest event, once its store has happened. */
    private Runnable completion = () -> {};

    private static final class Speaker {
        final Event.Actor actor;

        /** What it has done since it last changed anything. */
        final List<String> loop = new ArrayList<>();

        /** The system call that it is in. */
        @Nullable
        Event call;

        Speaker(Event.Actor actor) {
            this.actor = actor;
        }
    }

    List<Event> events() {
        complete();
        return events;
    }

    List<Race> races() {
        return races;
    }

    /** The last few kilobytes that were written to the console. */
    String output() {
        return new String(output, 0, outputLength, StandardCharsets.UTF_8);
    }

    @Override
    public void starts(Machine started) {
        machine = started;
    }

    @Override
    public void prints(int value) {
        if (outputLength == output.length) {
            System.arraycopy(output, OUTPUT_KEPT, output, 0, OUTPUT_KEPT);
            outputLength = OUTPUT_KEPT;
        }
        output[outputLength++] = (byte) value;
    }

    @Override
    public void races(Race race) {
        races.add(race);
    }

    @Override
    public void programLoaded(ProcessControlBlock process, ElfFile elf) {
        symbols.put(process, elf.symbols());
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        if (!task.isKernelThread()) {
            speakers.put(
                    task,
                    new Speaker(new Event.Actor(speakers.size(), task.process().pid(), task.tid())));
            symbols.put(task.process(), symbolsOf(creator == null ? task : creator));
        }
    }

    @Override
    public void accesses(Strand strand, long step, long pc, Probe.Access access, long address, int size) {
        complete();
        TaskControlBlock task = strand.task();
        if (Wording.isInLibrary(symbolsOf(task), pc)) {
            return;
        }
        String function = Names.ofFunction(symbolsOf(task), pc);
        String variable = Names.ofMemory(task.process(), symbolsOf(task), address);
        long physical = machine().hart().debugTranslate(address);
        String before = valueAt(physical, size);
        if (!access.writes()) {
            addUnlessRepeated(task, Event.Kind.ACCESS, strand.target(), function, "reads " + variable + " = " + before);
            return;
        }
        completion = () -> {
            String after = valueAt(physical, size);
            if (access == Probe.Access.STORE) {
                add(task, Event.Kind.ACCESS, address & -Long.BYTES, function, "writes " + variable + " = " + after);
            } else {
                String text = "atomic " + variable + ": " + before + " -> " + after;
                addUnlessRepeated(task, Event.Kind.ACCESS, address & -Long.BYTES, function, text);
            }
            if (!after.equals(before)) {
                speakerOf(task).loop.clear();
            }
        };
    }

    @Override
    public void calls(Strand strand, long step, long pc, Syscall call) {
        complete();
        TaskControlBlock task = strand.task();
        Speaker speaker = speakerOf(task);
        speaker.call = null;
        if (Wording.isWorthALine(call, machine().hart())) {
            String function =
                    Wording.caller(symbolsOf(task), pc, machine().hart().register(Reg.RA));
            String text = Wording.call(symbolsOf(task), call, machine().hart());
            if (call == Syscall.WAITTID || call == Syscall.WAITPID) {
                speaker.call = new Event(-1, speaker.actor, Event.Kind.CALL, strand.target(), function, text);
            } else {
                speaker.call = add(task, Event.Kind.CALL, strand.target(), function, text);
                speaker.loop.clear();
            }
        }
    }

    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        Event call = speakerOf(task).call;
        if (call == null) {
            return;
        }
        String outcome = Wording.result(Syscall.of(task.trapCx().x(Reg.A7)), result);
        if (call.number < 0) {
            addUnlessRepeated(task, call.kind, call.target, call.function, call.text + outcome);
        } else if (call.number == count - 1) {
            call.text += outcome;
        } else {
            add(task, call.kind, call.target, call.function, call.text + " returns" + outcome.replace(" =", ""));
        }
    }

    @Override
    public void switches(Strand from, Pause why, Strand to) {
        complete();
        TaskControlBlock task = from.task();
        switch (why) {
            case STEP -> add(task, Event.Kind.PREEMPTION, from.target(), "", "preempted" + whereIs(task));
            case LONG_TURN -> longTurn(from);
            case SPIN -> addUnlessRepeated(task, Event.Kind.STATE, from.target(), "", "spins");
            case YIELD -> addUnlessRepeated(task, Event.Kind.STATE, Strand.NOTHING, "", "yields");
            case STOP -> {}
        }
    }

    @Override
    public void switchedOut(TaskControlBlock task, boolean preempted) {
        complete();
        Blocker blocker = task.blocker();
        if (blocker != null && !task.isKernelThread()) {
            Event call = speakerOf(task).call;
            long target = call == null ? Strand.NOTHING : call.target;
            addUnlessRepeated(task, Event.Kind.STATE, target, "", "waits for " + blocker.describe());
        }
    }

    @Override
    public void faulted(TaskControlBlock task, Signal signal) {
        complete();
        add(task, Event.Kind.STATE, Strand.NOTHING, "", "dies of " + signal.name());
    }

    /** The end of a time slice matters only if it catches the thread at work on shared memory. */
    private void longTurn(Strand strand) {
        TaskControlBlock task = strand.task();
        Event last = events.isEmpty() ? null : events.get(events.size() - 1);
        boolean caught = last != null && last.actor.equals(speakerOf(task).actor) && last.kind == Event.Kind.ACCESS;
        if (last != null && caught && task.status() == TaskStatus.READY) {
            add(task, Event.Kind.PREEMPTION, last.target, "", "preempted by the timer");
        } else {
            addUnlessRepeated(task, Event.Kind.STATE, strand.target(), "", "its turn is over");
        }
    }

    /** A preemption comes from the probe, so the hart is still at the step that is put off. */
    private String whereIs(TaskControlBlock task) {
        long pc = machine().hart().pc();
        return Wording.isInLibrary(symbolsOf(task), pc) ? " inside " + Names.ofFunction(symbolsOf(task), pc) : "";
    }

    private void complete() {
        Runnable pending = completion;
        completion = () -> {};
        pending.run();
    }

    private void addUnlessRepeated(TaskControlBlock task, Event.Kind kind, long target, String function, String text) {
        List<String> loop = speakerOf(task).loop;
        if (!loop.contains(function + text)) {
            loop.add(function + text);
            loop.subList(0, Math.max(0, loop.size() - LOOP_LENGTH)).clear();
            add(task, kind, target, function, text);
        }
    }

    private Event add(TaskControlBlock task, Event.Kind kind, long target, String function, String text) {
        if (events.size() == MOST_EVENTS) {
            events = new ArrayList<>(Excerpt.of(events, MOST_EVENTS / 2));
        }
        Event event = new Event(count++, speakerOf(task).actor, kind, target, function, text);
        events.add(event);
        return event;
    }

    private String valueAt(long physical, int size) {
        boolean whole = physical % size == 0;
        return whole ? Wording.value(machine().ram().load(physical, size), size) : "?";
    }

    private Speaker speakerOf(TaskControlBlock task) {
        return Objects.requireNonNull(speakers.get(task));
    }

    private Symbols symbolsOf(TaskControlBlock task) {
        return Objects.requireNonNull(symbols.get(task.process()));
    }

    private Machine machine() {
        return Objects.requireNonNull(machine);
    }
}
