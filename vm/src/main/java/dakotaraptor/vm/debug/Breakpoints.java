package dakotaraptor.vm.debug;

import dakotaraptor.vm.cpu.Probe.Access;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The breakpoints and watchpoints, by virtual address. Guest memory is never patched, so they can be set in code that
 * is not loaded yet, and the guest cannot see them.
 */
final class Breakpoints {
    static final int LIMIT = 4096;

    /** Each with its word in a stop reply. */
    enum Kind {
        SOFTWARE("swbreak"),
        HARDWARE("hwbreak"),
        WRITE("watch"),
        READ("rwatch"),
        ACCESS("awatch");

        final String reason;

        Kind(String reason) {
            this.reason = reason;
        }

        /** The kind that a {@code Z} packet means by this type. */
        static @Nullable Kind of(String type) {
            return switch (type) {
                case "0" -> SOFTWARE;
                case "1" -> HARDWARE;
                case "2" -> WRITE;
                case "3" -> READ;
                case "4" -> ACCESS;
                default -> null;
            };
        }
    }

    record Point(Kind kind, long address, long length) {}

    private final List<Point> breakpoints = new ArrayList<>();
    private final List<Point> watchpoints = new ArrayList<>();

    /** Returns false if there are too many. Setting one twice is the same as setting it once. */
    boolean add(Point point) {
        List<Point> points = listFor(point);
        return points.contains(point) || (points.size() < LIMIT && points.add(point));
    }

    void remove(Point point) {
        listFor(point).remove(point);
    }

    void clear() {
        breakpoints.clear();
        watchpoints.clear();
    }

    boolean isEmpty() {
        return breakpoints.isEmpty() && watchpoints.isEmpty();
    }

    /** The reason to give for stopping at this instruction, if there is one. */
    @Nullable
    String at(long pc) {
        for (int i = 0; i < breakpoints.size(); i++) {
            if (breakpoints.get(i).address() == pc) {
                return breakpoints.get(i).kind().reason + ":;";
            }
        }
        return null;
    }

    /** The reason to give for stopping at this access, if there is one. */
    @Nullable
    String touchedBy(Access access, long address, int size) {
        for (int i = 0; i < watchpoints.size(); i++) {
            Point point = watchpoints.get(i);
            boolean startsInside = Long.compareUnsigned(address - point.address(), point.length()) < 0;
            boolean reachesIn = Long.compareUnsigned(point.address() - address, size) < 0;
            if ((startsInside || reachesIn) && notices(point.kind(), access)) {
                return point.kind().reason + ":" + Long.toHexString(startsInside ? address : point.address()) + ";";
            }
        }
        return null;
    }

    private static boolean notices(Kind kind, Access access) {
        return switch (access) {
            case LOAD, LOAD_RESERVED -> kind != Kind.WRITE;
            case STORE, STORE_CONDITIONAL -> kind != Kind.READ;
            case ATOMIC -> true;
            case FENCE -> false;
        };
    }

    private List<Point> listFor(Point point) {
        return point.kind() == Kind.SOFTWARE || point.kind() == Kind.HARDWARE ? breakpoints : watchpoints;
    }
}
