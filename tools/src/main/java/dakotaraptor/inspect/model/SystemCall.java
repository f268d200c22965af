package dakotaraptor.inspect.model;

import dakotaraptor.linux.Call;
import dakotaraptor.linux.LinuxProcess;
import dakotaraptor.linux.abi.Errno;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.TaskControlBlock;
import java.util.List;
import java.util.Set;

/** What a system call's number means to its caller, which may be a program of either kind. */
public record SystemCall(String label, List<String> parameters, Topic topic, boolean isLinux) {
    private static final Set<String> GIVE_ADDRESSES = Set.of("sbrk", "brk", "mmap", "mremap");

    /** What a call works on. */
    public enum Topic {
        FILES,
        SYNC,
        MEMORY,
        OTHER
    }

    public static SystemCall of(TaskControlBlock task, long number) {
        if (task.process().abi() instanceof LinuxProcess) {
            Call call = Call.of(number);
            return call == null
                    ? new SystemCall(Call.labelOf(number), List.of(), Topic.OTHER, true)
                    : new SystemCall(call.label(), call.parameters(), topicOf(call), true);
        }
        Syscall call = Syscall.of(number);
        return call == null
                ? new SystemCall("syscall " + number, List.of(), Topic.OTHER, false)
                : new SystemCall(call.label(), call.parameters(), topicOf(call), false);
    }

    /** A result as one would write it: a number, an address, or Linux's name for an error. */
    public String result(long value) {
        Errno errno = isLinux ? Errno.ofResult(value) : null;
        if (errno != null) {
            return "-" + errno;
        }
        return value > 0 && GIVE_ADDRESSES.contains(label) ? WalkedSpace.hex(value) : Long.toString(value);
    }

    private static Topic topicOf(Call call) {
        return switch (call.area()) {
            case FILE -> Topic.FILES;
            case SYNC -> Topic.SYNC;
            case MEMORY -> Topic.MEMORY;
            default -> Topic.OTHER;
        };
    }

    private static Topic topicOf(Syscall call) {
        return switch (call) {
            case DUP, OPEN, CLOSE, PIPE, READ, WRITE, UNLINK, FILE_INFO -> Topic.FILES;
            case SBRK -> Topic.MEMORY;
            default -> call.name().matches("(MUTEX|SEMAPHORE|CONDVAR)_.*") ? Topic.SYNC : Topic.OTHER;
        };
    }
}
