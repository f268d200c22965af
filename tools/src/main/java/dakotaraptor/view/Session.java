package dakotaraptor.view;

import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.view.Timeline.Status;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.OptionalLong;
import java.util.TreeSet;

/** One run and all that can be asked about it. One thread at a time may use it. */
final class Session {
    private static final int EVENTS_PER_ANSWER = 50_000;

    /** How long a program may take to get to {@code main}, in instructions. */
    private static final long LONGEST_START = 1_000_000;

    private final Setup setup;
    private final Keyboard keyboard;
    private final Recording recording;
    private final Replay replay;
    private final long start;
    private final Map<Long, Mark> marks = new HashMap<>();

    /** How far one step goes, if that takes a machine to tell. The page finds calls and switches in the timeline. */
    enum Unit {
        INSTRUCTION,
        LINE
    }

    Session(Setup setup, Recording.Bounds bounds, InputStream input) {
        keyboard = new Keyboard(setup.schedule() == null ? null : input);
        this.setup = setup;
        Shelf shelf = new Shelf();
        recording = new Recording(setup, keyboard, shelf, bounds);
        replay = new Replay(setup, keyboard, shelf);
        recording.extend();
        start = setup.isShell() ? Timeline.AT_THE_END : startOfMain();
    }

    Recording recording() {
        return recording;
    }

    /** Adds to the input, unless that has ended. */
    void input(byte[] bytes, boolean byHand) {
        if (keyboard.add(bytes, byHand)) {
            recording.resume();
        } else if (!keyboard.hasEnded()) {
            recording.reach(Keyboard.MOST_BYTES, "bytes of input");
        }
    }

    void endInput() {
        keyboard.end();
        recording.resume();
    }

    /** Records a little more, if it can. */
    Status record() {
        recording.extend();
        if (recording.status() == Status.WAITING && keyboard.hasEnded()) {
            recording.giveUp();
        }
        return recording.status();
    }

    /** The recording from event number {@code first} on, or as much of that as fits one answer. */
    Timeline timeline(int first) {
        return timeline(first, EVENTS_PER_ANSWER);
    }

    Timeline timeline(int first, int most) {
        List<Event> events = recording.events();
        int from = Math.min(first, events.size());
        int to = from + Math.min(most, events.size() - from);
        boolean more = to < events.size();
        return new Timeline(
                setup.title(),
                opening(),
                recording.end(),
                recording.status(),
                recording.remark(),
                List.copyOf(recording.lanes()),
                marks(),
                List.copyOf(events.subList(from, to)),
                more);
    }

    /** The machine at this moment, or at the nearest that has been recorded. */
    Pictures at(long moment) {
        return new Pictures(replay.at(recorded(moment)));
    }

    /** The moment that lies one step from this one. */
    long step(long from, Unit unit, boolean forwards) {
        long now = recorded(from);
        if (unit == Unit.LINE) {
            LineStepper lines = new LineStepper(replay);
            return forwards ? lines.next(now, recording.end()) : lines.previous(now);
        }
        if (!forwards) {
            return now - 1;
        }
        Playback playback = replay.at(now);
        playback.step(recording.end());
        return playback.now();
    }

    /** A schedule opens at its first preemption, if it turns out to have one. */
    private long opening() {
        List<Long> preemptions = recording.conflicts().preemptions();
        if (!preemptions.isEmpty()) {
            return preemptions.get(0);
        }
        Schedule schedule = setup.schedule();
        return schedule != null && schedule.size() > 0 && recording.status().canGoOn() ? Timeline.NOT_YET_KNOWN : start;
    }

    /** Each is put into words once, by a machine that stands at its moment. */
    private List<Mark> marks() {
        NavigableMap<Long, Conflicts.Access> accesses = recording.conflicts().accesses();
        NavigableSet<Long> moments = new TreeSet<>(accesses.keySet());
        moments.addAll(recording.conflicts().preemptions());
        return moments.headSet(recording.end(), true).stream()
                .map(moment ->
                        marks.computeIfAbsent(moment, unused -> at(moment).mark(accesses.get(moment))))
                .toList();
    }

    private long recorded(long moment) {
        return Math.max(0, Math.min(moment, recording.end()));
    }

    /** Where {@code main} begins, or else the first instruction in user mode. */
    private long startOfMain() {
        Playback playback = replay.at(0);
        long limit = Math.min(recording.end(), LONGEST_START);
        while (!playback.isInUserMode()) {
            if (!playback.step(limit)) {
                return playback.now();
            }
        }
        long entry = playback.now();
        Program program = playback.cast()
                .programOf(playback.kernel().processor().currentTask().process());
        OptionalLong main = program.symbols().address("main");
        while (main.isPresent() && playback.step(limit)) {
            if (playback.hart().pc() == main.getAsLong()) {
                return playback.now();
            }
        }
        return entry;
    }
}
