package dakotaraptor.explore.report;

import dakotaraptor.debuginfo.Frame;
import dakotaraptor.inspect.model.Source;
import dakotaraptor.os.task.TaskControlBlock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The events of one run so far. It leaves out what a thread repeats while it waits, and thins out a long run. */
final class Story {
    private static final int MOST_EVENTS = 50_000;
    /** How many of a thread's latest events a waiting loop can consist of. */
    private static final int LOOP_LENGTH = 6;

    private final Map<TaskControlBlock, Speaker> speakers = new HashMap<>();
    private List<Event> events = new ArrayList<>();
    private int actors;
    private long count;
    private long end = Long.MAX_VALUE;
    /** Adds the latest event, once its store has happened. */
    private @Nullable Runnable completion;

    List<Event> events() {
        complete();
        return events;
    }

    void enrol(TaskControlBlock task) {
        speakers.put(task, new Speaker(new Event.Actor(actors++, task.process().pid(), task.tid())));
    }

    /** Whether there has been a second thread. */
    boolean hasCompany() {
        return actors > 1;
    }

    Speaker speakerOf(TaskControlBlock task) {
        return Objects.requireNonNull(speakers.get(task));
    }

    /** Keeps only so many more events. */
    void endAfter(int more) {
        end = Math.min(end, count + more);
    }

    boolean hasEnded() {
        return count >= end;
    }

    /** Runs this before the next event, when the instruction under way has had its effect. */
    void later(Runnable action) {
        Runnable earlier = completion;
        completion = earlier == null
                ? action
                : () -> {
                    earlier.run();
                    action.run();
                };
    }

    void complete() {
        Runnable pending = completion;
        completion = null;
        if (pending != null) {
            pending.run();
        }
    }

    /** The latest event, if any. */
    @Nullable
    Event last() {
        return events.isEmpty() ? null : events.get(events.size() - 1);
    }

    void addUnlessRepeated(Speaker speaker, Event.Kind kind, long target, @Nullable Frame frame, String text) {
        List<String> loop = speaker.loop;
        String whole = (frame == null ? "" : frame.place()) + text;
        if (!loop.contains(whole)) {
            loop.add(whole);
            loop.subList(0, Math.max(0, loop.size() - LOOP_LENGTH)).clear();
            add(speaker, kind, target, frame, text);
        }
    }

    Event add(Speaker speaker, Event.Kind kind, long target, @Nullable Frame frame, String text) {
        complete();
        if (events.size() == MOST_EVENTS) {
            events = new ArrayList<>(Excerpt.of(events, MOST_EVENTS / 2));
        }
        Event event = new Event(count, speaker.actor, kind, target, frame, text);
        if (!hasEnded()) {
            events.add(event);
            count++;
            speaker.stoppedAt = kind == Event.Kind.STATE || kind == Event.Kind.PREEMPTION ? count : speaker.stoppedAt;
        }
        return event;
    }

    /** The thread's innermost frame that the programmer wrote, if any. The thread's first function is noted too. */
    @Nullable
    Frame frameOf(Source source, TaskControlBlock task, long pc) {
        Event.Actor actor = speakerOf(task).actor;
        actor.start = source.startOf(task);
        Frame here = source.info().ownFrameAt(pc);
        Frame frame = here != null ? here : source.stackOf(task, pc).top();
        return frame.own() ? frame : null;
    }
}
