package dakotaraptor.explore.check;

import java.util.function.Consumer;

/**
 * The one bound on what the checks of a machine keep on the host's heap, however many processes it has. Each owner
 * reckons the bytes of its own objects. When there is no room, a check remembers less: it may then miss a mistake, but
 * never makes one up.
 */
final class Allowance {
    private static final long MEBIBYTES = 64;

    private final Consumer<String> notices;
    private long left = MEBIBYTES << 20;
    private boolean told;

    Allowance(Consumer<String> notices) {
        this.notices = notices;
    }

    /** What one process has taken, which it gives back when it ends. */
    final class Share {
        private long taken;

        boolean take(long bytes) {
            if (bytes > left) {
                if (!told) {
                    told = true;
                    notices.accept("the race detector has filled its " + MEBIBYTES
                            + " MiB; it may miss races on memory that is first used from now on");
                }
                return false;
            }
            give(-bytes);
            return true;
        }

        void give(long bytes) {
            left += bytes;
            taken -= bytes;
        }

        void close() {
            give(taken);
        }
    }
}
