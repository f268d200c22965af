package dakotaraptor.os.task;

import dakotaraptor.os.fs.Console;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Waiter;
import java.util.List;

/**
 * The processes that a program run alone leaves behind. They get a little time to finish, so that a child's output is
 * not lost when its parent returns first. However they end, the machine powers off with the program's own code.
 */
final class Leftovers implements Waiter {
    private static final long GRACE_MILLIS = 2000;
    private static final int MOST_NAMED = 4;

    private final ProcessTree tree;
    private final Console console;
    private final int code;
    private final Blocker alarm;

    Leftovers(ProcessTree tree, Console console, Timer timer, int code) {
        this.tree = tree;
        this.console = console;
        this.code = code;
        this.alarm = timer.alarm(GRACE_MILLIS);
        alarm.add(this);
    }

    @Override
    public void wakeUp() {
        stop("still running " + GRACE_MILLIS / 1000 + " s after the program ended");
    }

    @Override
    public String label() {
        return "the kernel";
    }

    /** Powers off, naming the processes that have not finished. */
    void stop(String why) {
        alarm.remove(this);
        List<ProcessControlBlock> left = tree.live();
        if (!left.isEmpty() && tree.powerOffCode().isEmpty()) {
            List<String> names =
                    left.stream().limit(MOST_NAMED).map(String::valueOf).toList();
            String more = left.size() > names.size() ? " and " + (left.size() - names.size()) + " more" : "";
            console.println("[kernel] Stopped " + String.join(", ", names) + more + ": " + why);
        }
        tree.powerOff(code);
    }
}
