package dakotaraptor.view;

import dakotaraptor.os.boot.Outcome;
import dakotaraptor.view.Timeline.Status;
import dakotaraptor.vm.board.EngineKind;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.memory.Ram;
import java.util.List;
import java.util.Locale;

/** The machine that runs ahead, a slice at a time, until the run ends, waits for input or reaches a bound. */
final class Recording {
    private static final long SLICE = 1_000_000;

    private final Bounds bounds;
    private final Recorder recorder;
    private final Conflicts conflicts;
    private final Playback playback;
    private Status status = Status.RECORDING;
    private String remark = "";
    private long end;

    /** How much is recorded at most. Going back costs instructions, and the rest costs the browser's memory. */
    record Bounds(long instructions, int events, int tasks, int output) {
        static final Bounds USUAL = new Bounds(500_000_000, 300_000, 5000, 1 << 20);
    }

    Recording(Setup setup, Keyboard keyboard, Shelf shelf, Bounds bounds) {
        this.bounds = bounds;
        Machine machine = Playback.machine(
                setup, new Ram(setup.memory()), keyboard.connect(this::prints), EngineKind.INTERPRETER);
        conflicts = new Conflicts(machine.hart());
        Cast cast = new Cast(shelf);
        recorder = new Recorder(machine.hart(), cast, this::checkBounds);
        playback = Playback.load(
                machine, setup.optionsFor(machine, conflicts).withEvents(cast).withEvents(recorder), cast);
    }

    Status status() {
        return status;
    }

    String remark() {
        return remark;
    }

    long end() {
        return end;
    }

    Outcome outcome() {
        return playback.kernel().outcome();
    }

    Conflicts conflicts() {
        return conflicts;
    }

    List<Event> events() {
        return recorder.events();
    }

    List<Timeline.Lane> lanes() {
        return playback.cast().lanes();
    }

    /** There is more input. */
    void resume() {
        if (status == Status.WAITING) {
            status = Status.RECORDING;
        }
    }

    /** Records a little more, if the status says that it can. */
    void extend() {
        if (status != Status.RECORDING) {
            return;
        }
        long goal = Math.min(end + SLICE, bounds.instructions());
        Halt halt = playback.machine().runUntil(goal);
        end = playback.now();
        if (!(outcome() instanceof Outcome.Unfinished)) {
            end -= Hart.GATE_COST;
            recorder.endAt(end);
            stop(Status.ENDED, describe(outcome()));
        } else if (halt instanceof Halt.Failed failed) {
            stop(Status.ENDED, "The machine has failed: " + failed.reason() + ".");
        } else if (end >= bounds.instructions()) {
            reach(bounds.instructions(), "instructions");
        } else if (end < goal && status == Status.RECORDING) {
            status = Status.WAITING;
        }
    }

    /** The guest waits for something that can never come. */
    void giveUp() {
        stop(Status.ENDED, "The input has ended, and nothing can wake the hart.");
    }

    private void prints(int value) {
        recorder.prints(value);
    }

    private void checkBounds() {
        if (recorder.size() >= bounds.events()) {
            reach(bounds.events(), "events");
        } else if (lanes().size() >= bounds.tasks()) {
            reach(bounds.tasks(), "threads");
        } else if (recorder.bytesPrinted() >= bounds.output()) {
            reach(bounds.output(), "bytes of output");
        }
    }

    /** Stops at a bound. A gate that is under way is finished first, so the events are those of a whole moment. */
    void reach(long bound, String what) {
        if (status.canGoOn()) {
            stop(Status.FULL, String.format(Locale.ROOT, "The recording stops at its bound of %,d %s.", bound, what));
            playback.machine().stop(new Halt.Quit());
        }
    }

    private void stop(Status how, String why) {
        status = how;
        remark = why;
    }

    private static String describe(Outcome outcome) {
        if (outcome instanceof Outcome.Exited exited) {
            return "The run has ended with exit code " + exited.code() + ".";
        } else if (outcome instanceof Outcome.Failed failed) {
            return "The kernel has given up: " + failed.reason() + ".";
        } else if (outcome instanceof Outcome.Panicked panic) {
            return panic.report();
        }
        return "The run has ended in a deadlock: no thread can ever wake.";
    }
}
