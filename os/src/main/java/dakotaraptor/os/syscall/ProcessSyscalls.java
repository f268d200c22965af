package dakotaraptor.os.syscall;

import dakotaraptor.os.arch.TrapContext;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.ProcessTree;
import dakotaraptor.os.task.Signal;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayList;
import java.util.List;

/** The calls on processes. One that ends its caller still returns; the trap handler then finds the thread exited. */
final class ProcessSyscalls {
    private final ProcessTree tree;

    ProcessSyscalls(ProcessTree tree) {
        this.tree = tree;
    }

    /** Stores an exit code for a waiter, unless it passed a null pointer. */
    static void storeExitCode(ProcessControlBlock waiter, long address, int code) throws Failure {
        if (address != 0) {
            byte[] status = new byte[Integer.BYTES];
            UserMemory.fields(status).putInt(code);
            waiter.memorySet().user().write(address, status);
        }
    }

    Step exit(TaskControlBlock task, int code) {
        tree.exitThread(task, code);
        return Step.OK;
    }

    Step exitProcess(ProcessControlBlock process, int code) {
        tree.exitProcess(process, code);
        return Step.OK;
    }

    Step fork(TaskControlBlock task) throws Failure {
        return Step.done(tree.fork(task).pid());
    }

    Step exec(ProcessControlBlock process, long path, long argv) throws Failure {
        List<byte[]> args = arguments(process.memorySet().user(), argv);
        process.exec(FsSyscalls.path(process, path), args);
        // The result lands in a0, as argc. Going through the scheduler loads the new floating-point registers too.
        long argc = process.mainThread().trapCx().x(Reg.A0);
        return Step.yieldThen(() -> Step.done(argc));
    }

    /** Reads a null-terminated vector of strings. A null vector is an empty one. */
    private static List<byte[]> arguments(UserMemory memory, long argv) throws Failure {
        List<byte[]> args = new ArrayList<>();
        int room = Limits.ARGUMENT_BYTES;
        long pointer = argv == 0 ? 0 : memory.readWord(argv);
        while (pointer != 0) {
            byte[] arg = memory.readString(pointer, room);
            args.add(arg);
            room -= Long.BYTES + arg.length + 1;
            pointer = memory.readWord(argv + (long) args.size() * Long.BYTES);
        }
        return args;
    }

    Step waitpid(ProcessControlBlock process, long pid, long status) throws Failure {
        ProcessControlBlock zombie = tree.findZombie(process, pid);
        return zombie == null ? Step.NOT_YET : collect(process, zombie, status);
    }

    Step waitProcess(ProcessControlBlock process, long pid, long status) throws Failure {
        ProcessControlBlock zombie = tree.findZombie(process, pid);
        if (zombie == null) {
            return Step.block(process.childWaiters(), () -> waitProcess(process, pid, status));
        }
        return collect(process, zombie, status);
    }

    private Step collect(ProcessControlBlock parent, ProcessControlBlock zombie, long status) throws Failure {
        storeExitCode(parent, status, zombie.exitCode());
        tree.reap(zombie);
        return Step.done(zombie.pid());
    }

    Step kill(TaskControlBlock task, long pid, long mask) throws Failure {
        Signal signal = Signal.firstOf(mask);
        ProcessControlBlock target = tree.pid2process(pid);
        if (target.isZombie()) {
            throw new Failure(target + " has exited");
        }
        if (signal == null) {
            return Step.OK;
        }
        if (target == task.process()) {
            tree.fault(task, signal, "raised", task.trapCx().sepc() - TrapContext.ECALL_SIZE);
        } else if (!target.abi().intercept(signal)) {
            tree.kill(target, signal, "sent to " + target + " by " + task.process());
        }
        return Step.yieldThen(() -> Step.OK);
    }

    Step setForeground(ProcessControlBlock process) {
        tree.setForeground(process);
        return Step.OK;
    }

    Step powerOff(int code) {
        tree.powerOff(code);
        return Step.yieldThen(() -> Step.OK);
    }
}
