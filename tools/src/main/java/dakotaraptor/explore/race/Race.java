package dakotaraptor.explore.race;

import dakotaraptor.explore.Names;
import dakotaraptor.explore.check.Warning;

/**
 * Two accesses to the same memory, at least one of them a write, that nothing orders.
 *
 * @param process such as "process 1 (adder)"
 * @param variable the memory, by its name if it has one
 */
public record Race(String process, String variable, Side earlier, Side later) {
    /** One of the accesses. {@code where} is a function and an offset. */
    public record Side(int tid, boolean writes, int size, String where) {
        private static Side of(Warning.Act act) {
            return new Side(
                    act.tid(),
                    act.writes(),
                    act.size(),
                    Names.printable(act.stack().symbol()));
        }

        private String describe() {
            return "thread " + tid + (writes ? " writes " : " reads ") + size + (size == 1 ? " byte" : " bytes")
                    + " at " + where;
        }
    }

    /** The warning must be of a race. */
    public static Race of(Warning warning) {
        return new Race(
                Names.printable(warning.process()),
                Names.printable(warning.subject()),
                Side.of(warning.acts().get(0)),
                Side.of(warning.acts().get(1)));
    }

    /** Three lines, each with its newline. */
    public String describe() {
        return "data race on " + variable + " in " + process + "\n  " + earlier.describe() + "\n  " + later.describe()
                + "\n";
    }
}
