package dakotaraptor.linux;

import static dakotaraptor.linux.abi.Errno.EAGAIN;
import static dakotaraptor.linux.abi.Errno.EINVAL;
import static dakotaraptor.linux.abi.Errno.EPERM;
import static dakotaraptor.linux.abi.Errno.ESRCH;

import dakotaraptor.linux.abi.Sig;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.signal.SentSignal;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.ProcessTree;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The calls that send signals. The signal 0 only asks whether its target exists. */
final class KillCalls {
    private static final int EVERY_PROCESS = -1;

    /** {@code initproc} and the shell, which are spared as Linux spares {@code init}. */
    private static final int LAST_SPARED_PID = 1;

    private KillCalls() {}

    static Step kill(LinuxThread caller, int pid, int number) throws Failure {
        List<ProcessControlBlock> targets = pid > 0 ? List.of(ProcessCalls.find(caller, pid)) : several(caller, pid);
        ESRCH.when(targets.isEmpty(), "no such process");
        if (isSent(caller, number)) {
            SentSignal signal = SigInfo.from(caller.process, number, SigInfo.SI_USER);
            for (ProcessControlBlock target : targets) {
                send(caller, target, null, signal);
            }
        }
        return Step.OK;
    }

    /** The caller comes last, since the signal may end it. */
    private static List<ProcessControlBlock> several(LinuxThread caller, int pid) {
        ProcessTree processes = caller.linux().processes;
        ProcessControlBlock self = caller.process.block();
        int group = pid == 0 ? caller.process.inheritance.group : -pid;
        List<ProcessControlBlock> targets = new ArrayList<>();
        for (ProcessControlBlock process : processes.all()) {
            boolean spared = processes.hasInitproc() && process.pid() <= LAST_SPARED_PID;
            if (process != self && !spared && (pid == EVERY_PROCESS || ProcessCalls.groupOf(process) == group)) {
                targets.add(process);
            }
        }
        if (pid != EVERY_PROCESS && ProcessCalls.groupOf(self) == group) {
            targets.add(self);
        }
        return targets;
    }

    static Step tkill(LinuxThread caller, int id, int number) throws Failure {
        return sendToThread(caller, thread(caller, id), SigInfo.from(caller.process, number, SigInfo.SI_TKILL));
    }

    static Step tgkill(LinuxThread caller, int pid, int id, int number) throws Failure {
        return sendToThread(caller, thread(caller, pid, id), SigInfo.from(caller.process, number, SigInfo.SI_TKILL));
    }

    static Step sigqueue(LinuxThread caller, int pid, int number, long info) throws Failure {
        SentSignal signal = read(caller, pid, number, info);
        ESRCH.when(pid <= 0, "no such process");
        ProcessControlBlock target = ProcessCalls.find(caller, pid);
        if (isSent(caller, number)) {
            send(caller, target, null, signal);
        }
        return Step.OK;
    }

    static Step tgsigqueue(LinuxThread caller, int pid, int id, int number, long info) throws Failure {
        SentSignal signal = read(caller, pid, number, info);
        return sendToThread(caller, thread(caller, pid, id), signal);
    }

    private static SentSignal read(LinuxThread caller, int pid, int number, long info) throws Failure {
        SentSignal signal = SigInfo.get(number, caller.read(info, SigInfo.SIZE));
        boolean claimsMore = signal.cause() >= 0 || signal.cause() == SigInfo.SI_TKILL;
        EPERM.when(claimsMore && pid != caller.process.pid(), "a signal may not pass for the kernel's");
        return signal;
    }

    private static LinuxThread thread(LinuxThread caller, int id) throws Failure {
        EINVAL.when(id <= 0, "not a thread's identifier");
        return SchedCalls.find(caller, id);
    }

    private static LinuxThread thread(LinuxThread caller, int pid, int id) throws Failure {
        EINVAL.when(pid <= 0, "not a PID");
        LinuxThread thread = thread(caller, id);
        ESRCH.when(thread.process.pid() != pid, "no such thread in that process");
        return thread;
    }

    private static Step sendToThread(LinuxThread caller, LinuxThread thread, SentSignal signal) throws Failure {
        if (isSent(caller, signal.number())) {
            send(caller, thread.process.block(), thread, signal);
        }
        return Step.OK;
    }

    private static boolean isSent(LinuxThread caller, int number) throws Failure {
        EINVAL.when(number < 0 || number > Sig.RTMAX, "no such signal");
        if (number == Sig.STOP) {
            throw caller.process.lacks(EINVAL, "SIGSTOP");
        }
        return number != 0;
    }

    private static void send(
            LinuxThread caller, ProcessControlBlock target, @Nullable LinuxThread thread, SentSignal signal)
            throws Failure {
        if (target.isZombie()) {
            return;
        }
        String detail = "sent to " + target + " by " + caller.process.block();
        if (!(target.abi() instanceof LinuxProcess process)) {
            sendToBookProgram(caller.linux(), target, signal, detail);
        } else if (process == caller.process && process.delivery.isFatal(thread, signal.number())) {
            process.delivery.endItself(signal.number(), caller.task());
        } else if (signal.cause() == SigInfo.SI_USER) {
            process.delivery.post(thread, signal, detail);
        } else {
            try {
                process.delivery.send(thread, signal, detail);
            } catch (Failure full) {
                throw EAGAIN.failure(full.reason());
            }
        }
    }

    /** It has no handlers, so each signal does what it does by default. */
    private static void sendToBookProgram(Linux linux, ProcessControlBlock target, SentSignal signal, String detail) {
        if (!signal.isIn(Delivery.HARMLESS)) {
            linux.kernel.console().println("[kernel] " + Delivery.message(signal.number()) + ": " + detail);
            linux.processes.kill(target, signal.number());
        }
    }
}
