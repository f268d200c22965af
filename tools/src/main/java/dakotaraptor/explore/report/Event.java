package dakotaraptor.explore.report;

/** One line of an interleaving: something that one thread did, or that happened to it. */
final class Event {
    /** What sort of line it is. Where not all fit, the earlier sorts are kept from further away. */
    enum Kind {
        /** The thread is stopped although it could go on. */
        PREEMPTION,
        /** It blocks, spins or dies. */
        STATE,
        CALL,
        ACCESS
    }

    /** Its place among all the events of the run. */
    final long number;

    final Actor actor;
    final Kind kind;

    /** The memory or kernel object that it concerns. For a preemption, that of the step which is put off. */
    final long target;

    /** The function that it happens in, or nothing. */
    final String function;

    /** Completed when a value or a result is known. */
    String text;

    /** A thread. {@code id} is its number in the schedule, since PIDs and TIDs are reused. */
    record Actor(int id, int pid, int tid) {}

    Event(long number, Actor actor, Kind kind, long target, String function, String text) {
        this.number = number;
        this.actor = actor;
        this.kind = kind;
        this.target = target;
        this.function = function;
        this.text = text;
    }

    @Override
    public String toString() {
        if (kind == Kind.PREEMPTION || kind == Kind.STATE) {
            return "-- " + text + " --";
        }
        return function.isEmpty() ? text : function + ": " + text;
    }
}
