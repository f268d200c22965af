package dakotaraptor.explore.check;

import dakotaraptor.explore.Names;
import dakotaraptor.inspect.model.CallStack;
import java.util.ArrayList;
import java.util.List;

/**
 * A mistake that one run has shown.
 *
 * @param key is the same for the same mistake in another run
 * @param process such as "process 1 (adder)"
 * @param subject the variable or the locks that it is about
 * @param title one line that says what is wrong
 * @param acts what threads did to bring it about
 */
public record Warning(Kind kind, String key, String process, String subject, String title, List<Act> acts) {
    /** What sort of mistake it is. */
    public enum Kind {
        RACE("race", "has a data race"),
        LOCK_ORDER("lock_order", "takes locks in an order that can deadlock"),
        UNLOCK("unlock", "unlocks a mutex that it does not hold"),
        USE_AFTER_FREE("use_after_free", "uses memory after free"),
        LEFT_DEADLOCKED("left_deadlocked", "leaves threads in a deadlock");

        private final String label;
        private final String predicate;

        Kind(String label, String predicate) {
            this.label = label;
            this.predicate = predicate;
        }

        /** Its name for scripts. */
        public String label() {
            return label;
        }

        /** Completes "the program ...". */
        public String predicate() {
            return predicate;
        }
    }

    /**
     * One thing that a thread did.
     *
     * @param text such as "thread 1 (count) writes 8 bytes"
     * @param size how many bytes it accessed, if it did
     */
    public record Act(int tid, String text, CallStack stack, int size, boolean writes) {
        Act(int tid, String text, CallStack stack) {
            this(tid, text, stack, 0, false);
        }
    }

    /** A few words, for a line of an interleaving. */
    public String headline() {
        return switch (kind) {
            case RACE -> "data race on " + subject;
            case LOCK_ORDER -> "a cycle in the lock order";
            case UNLOCK -> "it does not hold " + subject;
            case USE_AFTER_FREE -> "use after free";
            case LEFT_DEADLOCKED -> "others are in a deadlock";
        };
    }

    /** The title, and below it each act with its stack. */
    public List<String> lines() {
        List<String> lines = new ArrayList<>(List.of(title));
        for (Act act : acts) {
            List<String> stack = act.stack().lines();
            lines.add("  " + act.text() + " " + stack.get(0));
            stack.subList(1, stack.size()).forEach(caller -> lines.add("    " + caller));
        }
        return lines.stream().map(Names::printable).toList();
    }

    /** The lines, each with its newline. */
    public String describe() {
        return String.join("\n", lines()) + "\n";
    }
}
