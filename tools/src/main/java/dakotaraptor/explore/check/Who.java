package dakotaraptor.explore.check;

import dakotaraptor.inspect.model.CallStack;
import java.util.ArrayList;
import java.util.List;

/** All that is kept of a thread once it has ended, for as long as something that it did is remembered. */
final class Who {
    /** Its place in each {@link VectorClock}. */
    final int slot;

    final int tid;

    /** The locks that it has, the oldest first. */
    final List<Lock.Hold> held = new ArrayList<>(0);

    /** The function that it began with, or nothing. */
    String start = "";

    Who(int slot, int tid) {
        this.slot = slot;
        this.tid = tid;
    }

    /** Such as "thread 1 (dine) locks forks[2]". The start is left out where the place would repeat it. */
    String does(String what, CallStack where) {
        boolean obvious = start.isEmpty() || start.equals(where.top().function());
        return "thread " + tid + (obvious ? " " : " (" + start + ") ") + what;
    }

    Warning.Act act(String what, CallStack where) {
        return new Warning.Act(tid, does(what, where), where);
    }
}
