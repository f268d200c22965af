package dakotaraptor.linux;

import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.EPERM;
import static dakotaraptor.linux.abi.Errno.ESRCH;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** The calls that end threads and processes, and those that name them. */
final class ProcessCalls {
    private static final int EXIT_CODE_BITS = 0xff;
    private static final int PR_SET_NAME = 15;
    private static final int PR_GET_NAME = 16;
    private static final int NAME_SIZE = 16;

    /** Below this a TID is used once, so that "thread 2" means one thread in any report on a small program. */
    private static final int FIRST_REUSED_TID = 1024;

    private ProcessCalls() {}

    /** Nobody waits for a Linux thread in the kernel, so it is freed at once. */
    static Step exit(LinuxThread caller, int code) throws Failure {
        TaskControlBlock task = caller.task();
        ProcessControlBlock block = task.process();
        caller.process.remove(caller);
        FutexCalls.tellJoiner(caller);
        if (task == block.mainThread()) {
            // A process ends with its main thread, so that stays in the kernel until it is the last.
            return block.waitUntilAlone().andThen(alone -> exitGroup(caller, code));
        }
        caller.linux().processes.exitThread(task, code & EXIT_CODE_BITS);
        if (task.tid() < FIRST_REUSED_TID) {
            block.forgetThread(task);
        } else {
            block.reapThread(task);
        }
        return Step.OK;
    }

    static Step exitGroup(LinuxThread caller, int code) {
        caller.linux().processes.exitProcess(caller.process.block(), code & EXIT_CODE_BITS);
        return Step.OK;
    }

    static Step getppid(LinuxThread caller) {
        ProcessControlBlock parent = caller.process.block().parent();
        return Step.done(parent == null ? 0 : parent.pid());
    }

    /** The process with this PID, which may be a zombie, or for 0 the caller's. */
    static ProcessControlBlock find(LinuxThread caller, int pid) throws Failure {
        LinuxThread thread = pid == 0 ? caller : caller.linux().threads.get(pid);
        ProcessControlBlock process = thread != null
                ? thread.process.block()
                : caller.linux().processes.find(pid);
        if (process == null) {
            throw ESRCH.failure("no process " + pid);
        }
        return process;
    }

    /** A book's program is in the group of the Linux program that it descends from, if any, or else in group 0. */
    static int groupOf(ProcessControlBlock process) {
        for (ProcessControlBlock next = process; next != null; next = next.parent()) {
            if (next.abi() instanceof LinuxProcess linux) {
                return linux.inheritance.group;
            }
        }
        return 0;
    }

    static int sessionOf(ProcessControlBlock process) {
        return process.abi() instanceof LinuxProcess linux ? linux.inheritance.session : 0;
    }

    static Step setpgid(LinuxThread caller, int pid, int wanted) throws Failure {
        EINVAL.when(wanted < 0, "not a group");
        ProcessControlBlock self = caller.process.block();
        ProcessControlBlock target = find(caller, pid);
        ESRCH.when(target != self && target.parent() != self, "neither the caller nor its child");
        int group = wanted == 0 ? target.pid() : wanted;
        int session = sessionOf(self);
        EPERM.when(sessionOf(target) != session || session == target.pid(), "it leads a session, or is in another");
        EPERM.when(
                group != target.pid()
                        && caller.linux().processes.all().stream()
                                .noneMatch(other -> groupOf(other) == group && sessionOf(other) == session),
                "no such group in the session");
        if (!(target.abi() instanceof LinuxProcess process)) {
            throw EPERM.failure("a book's program has no group of its own");
        }
        process.inheritance.group = group;
        return Step.OK;
    }

    static Step setsid(LinuxThread caller) throws Failure {
        Inheritance inheritance = caller.process.inheritance;
        int pid = caller.process.pid();
        EPERM.when(inheritance.group == pid, "it already leads a group");
        inheritance.group = pid;
        inheritance.session = pid;
        return Step.done(pid);
    }

    static Step prctl(LinuxThread caller, int option, long address) throws Failure {
        if (option == PR_SET_NAME) {
            ByteArrayOutputStream name = new ByteArrayOutputStream();
            while (name.size() < NAME_SIZE - 1
                    && caller.read(address + name.size(), 1).get() != 0) {
                name.write(caller.read(address + name.size(), 1).get());
            }
            caller.name = name.toString(StandardCharsets.UTF_8);
        } else if (option == PR_GET_NAME) {
            byte[] name = (caller.name.isEmpty() ? caller.task().name() : caller.name).getBytes(StandardCharsets.UTF_8);
            caller.memory().write(address, Arrays.copyOf(Arrays.copyOf(name, NAME_SIZE - 1), NAME_SIZE));
        } else {
            throw caller.process.lacks(EINVAL, "prctl option " + option);
        }
        return Step.OK;
    }
}
