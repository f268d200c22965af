package dakotaraptor.linux;

import dakotaraptor.linux.abi.Errno;
import dakotaraptor.linux.file.Program;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.signal.SentSignal;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.os.task.UserProgram;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayList;
import java.util.List;

/** One call of {@code execve}. The new program, which may be of either kind, is built aside. */
final class Exec {
    private final LinuxThread caller;
    private int room = LinuxLimits.ARGUMENT_BYTES;

    private Exec(LinuxThread caller) {
        this.caller = caller;
    }

    static Step execve(LinuxThread caller, long path, long argv, long envp) throws Failure {
        Exec exec = new Exec(caller);
        Program file = Program.at(FileCalls.client(caller), path);
        return exec.commit(file, exec.load(file, argv, envp));
    }

    private UserProgram load(Program file, long argv, long envp) throws Failure {
        List<byte[]> args = strings(argv);
        List<byte[]> environment = strings(envp);
        if (args.isEmpty()) {
            args.add(new byte[0]);
        }
        try {
            return caller.linux().loader.load(file.name(), file.source(), args, environment, caller.process);
        } catch (Failure failure) {
            throw Errno.of(failure) == Errno.EINVAL ? Errno.ENOEXEC.failure(failure.reason()) : failure;
        }
    }

    /** Nothing fails here. Whichever thread called, it is the main one that goes on. */
    private Step commit(Program file, UserProgram program) throws Failure {
        LinuxProcess old = caller.process;
        ProcessControlBlock block = old.block();
        List<SentSignal> pending = new ArrayList<>();
        for (SentSignal signal = caller.take(-1); signal != null; signal = caller.take(-1)) {
            pending.add(signal);
        }
        List<Timers.Setting> itimers = old.timers.itimerSettings();
        for (TaskControlBlock task : block.tasks()) {
            if (task != block.mainThread()) {
                old.linux.processes.exitThread(task, 0);
            }
        }
        LinuxProcess heir = program.abi() instanceof LinuxProcess next ? next : old;
        heir.inheritance.files.exec(block.fdTable(), file);
        block.exec(program);
        // The result lands in a0. Going through the scheduler loads the new floating-point registers too.
        Step begin = Step.done(block.mainThread().trapCx().x(Reg.A0));
        block.mainThread().abandonCall(() -> begin);
        if (program.abi() instanceof LinuxProcess next) {
            next.mainThread().takeAfter(caller);
            next.delivery.takeAfter(old.delivery, false);
            next.pastNanos = old.pastNanos;
            next.childrenNanos = old.childrenNanos;
            next.timers.resume(itimers);
            for (int i = 0; i < pending.size() && !block.isZombie(); i++) {
                next.delivery.post(null, pending.get(i), "pending in " + block);
            }
        }
        return Step.yieldThen(() -> begin);
    }

    /** Reads a null-terminated vector of strings. A null vector is an empty one. */
    private List<byte[]> strings(long vector) throws Failure {
        UserMemory memory = caller.memory();
        List<byte[]> strings = new ArrayList<>();
        long pointer = vector == 0 ? 0 : memory.readWord(vector);
        while (pointer != 0) {
            byte[] string = string(pointer);
            strings.add(string);
            room -= Long.BYTES + string.length + 1;
            pointer = memory.readWord(vector + (long) strings.size() * Long.BYTES);
        }
        return strings;
    }

    private byte[] string(long address) throws Failure {
        try {
            return caller.memory().readString(address, room);
        } catch (Failure failure) {
            throw failure.kind() == Failure.Kind.REFUSED ? Errno.E2BIG.failure(failure.reason()) : failure;
        }
    }
}
