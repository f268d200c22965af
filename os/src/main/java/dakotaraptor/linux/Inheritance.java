package dakotaraptor.linux;

import dakotaraptor.linux.file.FileState;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.mm.Layout;
import java.util.Arrays;

/** What a process hands on, to a child and to its next program. */
final class Inheritance {
    static final int RLIMIT_STACK = 3;
    static final int RESOURCES = 16;
    static final long UNLIMITED = -1;

    private static final int RLIMIT_CORE = 4;
    private static final int RLIMIT_NPROC = 6;
    private static final int RLIMIT_NOFILE = 7;
    private static final int RLIMIT_SIGPENDING = 11;
    private static final long LEAST_STACK_BYTES = 128 << 10;

    /** A user's or a group's three identifiers. */
    record Ids(int real, int effective, int saved) {}

    /** A soft and a hard limit, both unsigned. */
    record Limit(long soft, long hard) {}

    final Limit[] limits = new Limit[RESOURCES];
    Ids user = new Ids(0, 0, 0);
    Ids userGroup = user;
    FileState files = new FileState();

    /** The process group and the session. A program that none of its kind started is the leader of its own. */
    int group = -1;

    int session = -1;
    int nice;

    Inheritance() {
        Arrays.fill(limits, new Limit(UNLIMITED, UNLIMITED));
        limits[RLIMIT_STACK] = new Limit(LinuxLimits.STACK_BYTES, UNLIMITED);
        limits[RLIMIT_CORE] = new Limit(0, UNLIMITED);
        limits[RLIMIT_NPROC] = new Limit(Limits.PROCESSES, Limits.PROCESSES);
        limits[RLIMIT_NOFILE] = new Limit(Limits.DESCRIPTORS, Limits.DESCRIPTORS);
        limits[RLIMIT_SIGPENDING] = new Limit(LinuxLimits.QUEUED_SIGNALS, LinuxLimits.QUEUED_SIGNALS);
    }

    Inheritance copy() {
        Inheritance copy = new Inheritance();
        System.arraycopy(limits, 0, copy.limits, 0, RESOURCES);
        copy.user = user;
        copy.userGroup = userGroup;
        copy.group = group;
        copy.session = session;
        copy.nice = nice;
        copy.files = files.copy();
        return copy;
    }

    int mostDescriptors() {
        long soft = limits[RLIMIT_NOFILE].soft();
        return soft < 0 ? Limits.DESCRIPTORS : (int) Math.min(soft, Limits.DESCRIPTORS);
    }

    /** How long the main thread's stack is to be: a whole number of pages. */
    long stackBytes() {
        long soft = limits[RLIMIT_STACK].soft();
        long bytes = soft < 0 ? LinuxLimits.MOST_STACK_BYTES : Math.min(soft, LinuxLimits.MOST_STACK_BYTES);
        return Math.max(LEAST_STACK_BYTES, Layout.floor(bytes));
    }
}
