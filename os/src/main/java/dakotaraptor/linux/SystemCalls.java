package dakotaraptor.linux;

import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.EPERM;

import dakotaraptor.linux.Inheritance.Ids;
import dakotaraptor.linux.Inheritance.Limit;
import dakotaraptor.linux.abi.Deadlines;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.FrameAllocator;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.sync.Step;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;

/** The calls that ask about the machine, and about who runs the program and under what limits. */
final class SystemCalls {
    /** A C library refuses to start on a release that is too old. */
    private static final List<String> UNAME =
            List.of("Linux", "dakotaraptor", "6.1.0-dakotaraptor", "#1", "riscv64", "(none)");

    private static final int UNAME_FIELD_SIZE = 65;
    private static final int GRND_FLAGS = 7;
    private static final int MOST_RANDOM_BYTES = (1 << 25) - 1;
    private static final int UNCHANGED = -1;

    private SystemCalls() {}

    static Step uname(LinuxThread caller, long address) throws Failure {
        byte[] struct = new byte[UNAME.size() * UNAME_FIELD_SIZE];
        for (int i = 0; i < UNAME.size(); i++) {
            UserMemory.fields(struct).put(i * UNAME_FIELD_SIZE, UNAME.get(i).getBytes(StandardCharsets.US_ASCII));
        }
        caller.memory().write(address, struct);
        return Step.OK;
    }

    static Step sysinfo(LinuxThread caller, long address) throws Failure {
        Linux linux = caller.linux();
        FrameAllocator frames = linux.kernel.memory().frames();
        long uptime = linux.deadlines.now() / Deadlines.SECOND;
        long total = (long) frames.total() * Layout.PAGE_SIZE;
        long free = (long) frames.free() * Layout.PAGE_SIZE;
        // The zeros are loads, and kinds of memory that the kernel has not. The last is the unit.
        caller.writeWords(
                address,
                uptime,
                0,
                0,
                0,
                total,
                free,
                0,
                0,
                0,
                0,
                linux.processes.all().size(),
                0,
                0,
                1);
        return Step.OK;
    }

    static Step getrandom(LinuxThread caller, long address, long size, int flags) throws Failure {
        EINVAL.when((flags & ~GRND_FLAGS) != 0, "unknown flags");
        long length = size < 0 ? MOST_RANDOM_BYTES : Math.min(size, MOST_RANDOM_BYTES);
        UserBuffer buffer = caller.memory().destination(address, length);
        while (!buffer.isComplete()) {
            byte[] chunk = new byte[buffer.remainingUpTo(Layout.PAGE_SIZE)];
            caller.linux().random.nextBytes(chunk);
            buffer.put(chunk, 0, chunk.length);
        }
        return Step.done(length);
    }

    static Step prlimit(LinuxThread caller, int pid, int resource, long address, long old) throws Failure {
        EPERM.when(ProcessCalls.find(caller, pid) != caller.process.block(), "another process's limits");
        EINVAL.when(resource < 0 || resource >= Inheritance.RESOURCES, "no such resource");
        Inheritance inheritance = caller.process.inheritance;
        Limit before = inheritance.limits[resource];
        if (address != 0) {
            ByteBuffer struct = caller.read(address, 2 * Long.BYTES);
            Limit limit = new Limit(struct.getLong(), struct.getLong());
            EINVAL.when(Long.compareUnsigned(limit.soft(), limit.hard()) > 0, "the soft limit is above the hard one");
            EPERM.when(Long.compareUnsigned(limit.hard(), before.hard()) > 0, "a hard limit cannot be raised");
            inheritance.limits[resource] = limit;
            if (resource == Inheritance.RLIMIT_STACK) {
                caller.process.space.growStack(inheritance.stackBytes());
            }
        }
        if (old != 0) {
            caller.writeWords(old, before.soft(), before.hard());
        }
        return Step.OK;
    }

    /** Root may take any identifiers, and anyone else only those that they have. */
    static Step setIds(Inheritance inheritance, Call call, int first, int second, int third) throws Failure {
        boolean ofUser = call == Call.SETUID || call == Call.SETREUID || call == Call.SETRESUID;
        boolean root = inheritance.user.effective() == 0;
        Ids old = ofUser ? inheritance.user : inheritance.userGroup;
        Ids asked = switch (call) {
            case SETUID, SETGID -> new Ids(root ? first : UNCHANGED, first, root ? first : UNCHANGED);
            case SETREUID, SETREGID -> new Ids(first, second, first == UNCHANGED ? UNCHANGED : second);
            default -> new Ids(first, second, third);
        };
        List<Integer> allowed = List.of(UNCHANGED, old.real(), old.effective(), old.saved());
        EPERM.when(!root && !allowed.containsAll(List.of(asked.real(), asked.effective(), asked.saved())), "not root");
        Ids ids = new Ids(
                or(asked.real(), old.real()), or(asked.effective(), old.effective()), or(asked.saved(), old.saved()));
        if (ofUser) {
            inheritance.user = ids;
        } else {
            inheritance.userGroup = ids;
        }
        return Step.OK;
    }

    private static int or(int asked, int old) {
        return asked == UNCHANGED ? old : asked;
    }
}
