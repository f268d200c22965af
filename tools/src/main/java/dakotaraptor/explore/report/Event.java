package dakotaraptor.explore.report;

import dakotaraptor.debuginfo.Frame;
import dakotaraptor.explore.Names;
import org.jspecify.annotations.Nullable;

/** One line of an interleaving: something that one thread did, or that happened to it. */
final class Event {
    /** What sort of line it is. */
    enum Kind {
        /** The thread is stopped although it could go on, or meets something else that a usual run does not. */
        PREEMPTION,
        /** It blocks, spins or dies. */
        STATE,
        CALL,
        ACCESS,
        /** The step before it drew a warning. */
        WARNING
    }

    /** Its place among all the events of the run. */
    final long number;

    final Actor actor;
    final Kind kind;
    /** The memory or kernel object that it concerns. For a preemption, that of the step which is put off. */
    final long target;
    /** Where in the programmer's own code it happens, if it does. */
    final @Nullable Frame frame;
    /** Completed when a value or a result is known. */
    String text;

    /** A thread. {@code id} is its number in the schedule, since PIDs and TIDs are reused. */
    static final class Actor {
        final int id;
        final int pid;
        final int tid;
        /** The function that it began with, once that is known. */
        String start = "";

        Actor(int id, int pid, int tid) {
            this.id = id;
            this.pid = pid;
            this.tid = tid;
        }
    }

    Event(long number, Actor actor, Kind kind, long target, @Nullable Frame frame, String text) {
        this.number = number;
        this.actor = actor;
        this.kind = kind;
        this.target = target;
        this.frame = frame;
        this.text = text;
    }

    boolean isDeed() {
        return kind == Kind.CALL || kind == Kind.ACCESS;
    }

    String function() {
        return frame == null ? "" : Names.printable(frame.function());
    }

    /** Such as {@code bank.c:12}, or nothing. */
    String place() {
        return frame == null ? "" : Names.printable(frame.place());
    }

    /** The function is left out where the thread's name or the place says it. */
    String describe(boolean withFunction) {
        if (!isDeed()) {
            return "-- " + Names.printable(text) + " --";
        }
        boolean adds = frame != null && frame.hasLine() && !frame.function().equals(actor.start);
        return (withFunction && adds ? function() + ": " : "") + Names.printable(text);
    }
}
