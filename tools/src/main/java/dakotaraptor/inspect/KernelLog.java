package dakotaraptor.inspect;

import dakotaraptor.inspect.model.SyscallText;
import dakotaraptor.inspect.model.SystemCall;
import dakotaraptor.inspect.model.WalkedSpace;
import dakotaraptor.linux.abi.Sig;
import dakotaraptor.os.arch.Scause;
import dakotaraptor.os.mm.MapArea;
import dakotaraptor.os.mm.PageTableEntry;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.Signal;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.elf.ElfFile;
import java.io.PrintStream;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** {@code --log}: writes a line for each thing the chosen subsystems do, with the guest's time and the PID and TID. */
public final class KernelLog implements KernelEvents {
    /** What can be logged. */
    public enum Subsystem {
        /** Every system call, decoded, with its result or why it failed. */
        SYSCALL,
        /** The calls on files and descriptors. */
        FS,
        /** The calls on mutexes, semaphores, condition variables and futexes. */
        SYNC,
        /** Tasks and processes beginning and ending. */
        TASK,
        /** Switches and wake-ups. */
        SCHED,
        /** Interrupts and faults. */
        TRAP,
        /** What is mapped for a new program or thread, and the heap growing. */
        MM
    }

    private final Set<Subsystem> subsystems;
    private final PrintStream out;
    private final LongSupplier nanos;

    /** The logged calls under way. They are decoded at once, since {@code exec} destroys its arguments. */
    private final Map<TaskControlBlock, Pending> calls = new HashMap<>();

    private String whyFailed = "";

    private record Pending(Subsystem subsystem, SystemCall call, String text) {}

    public KernelLog(Set<Subsystem> subsystems, PrintStream out, LongSupplier nanos) {
        this.subsystems = Set.copyOf(subsystems);
        this.out = out;
        this.nanos = nanos;
    }

    @Override
    public void syscallEntered(TaskControlBlock task, long number) {
        whyFailed = "";
        SystemCall call = SystemCall.of(task, number);
        Subsystem subsystem = subsystems.contains(Subsystem.SYSCALL) ? Subsystem.SYSCALL : subsystemOf(call);
        if (subsystems.contains(subsystem)) {
            calls.put(task, new Pending(subsystem, call, SyscallText.of(task, number)));
        }
    }

    @Override
    public void syscallFailed(TaskControlBlock task, String reason) {
        whyFailed = " (" + reason + ")";
    }

    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        Pending call = calls.remove(task);
        if (call != null) {
            String value = call.call().result(result);
            log(call.subsystem(), task, () -> call.text() + " = " + value + whyFailed);
        }
        whyFailed = "";
    }

    @Override
    public void programLoaded(ProcessControlBlock process, ElfFile elf) {
        TaskControlBlock task = process.mainThread();
        log(Subsystem.TASK, task, () -> "starts " + process.name() + " at " + WalkedSpace.hex(elf.entry()));
        for (MapArea area : process.memorySet().areas()) {
            if (area.kind() == MapArea.Kind.PROGRAM) {
                String flags = PageTableEntry.flags(area.permission());
                log(Subsystem.MM, task, () -> "maps " + range(area.start(), area.end()) + " " + flags);
            }
        }
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        log(Subsystem.TASK, task, () -> "is created by " + (creator == null ? "the kernel" : creator));
        log(
                Subsystem.MM,
                task,
                () -> "kernel stack "
                        + range(task.kstack().bottom(), task.kstack().top()));
        if (!task.isKernelThread()) {
            log(
                    Subsystem.MM,
                    task,
                    () -> "user stack "
                            + range(task.res().ustackBottom(), task.res().ustackTop()));
            log(
                    Subsystem.MM,
                    task,
                    () -> "trap context " + WalkedSpace.hex(task.res().trapCxUserVa()));
        }
    }

    @Override
    public void switchedIn(TaskControlBlock task) {
        log(Subsystem.SCHED, task, () -> "runs");
    }

    @Override
    public void switchedOut(TaskControlBlock task, boolean preempted) {
        Blocker blocker = task.blocker();
        if (blocker != null) {
            Pending call = calls.get(task);
            if (call != null) {
                log(call.subsystem(), task, () -> call.text() + " waits for " + blocker.describe());
            }
            log(Subsystem.SCHED, task, () -> "waits for " + blocker.describe());
        } else if (!task.hasExited()) {
            log(Subsystem.SCHED, task, () -> preempted ? "is preempted" : "yields");
        }
    }

    @Override
    public void woken(TaskControlBlock task, Blocker blocker) {
        log(Subsystem.SCHED, task, () -> "is woken");
    }

    @Override
    public void trapped(@Nullable TaskControlBlock task, long scause, long stval) {
        log(Subsystem.TRAP, task, () -> Scause.describe(scause, stval));
    }

    @Override
    public void signalled(TaskControlBlock task, int number) {
        log(Subsystem.TASK, task, () -> "is sent " + Sig.name(number));
    }

    @Override
    public void faulted(TaskControlBlock task, Signal signal) {
        log(Subsystem.TASK, task, () -> "dies of " + signal);
    }

    @Override
    public void taskExited(TaskControlBlock task) {
        Pending call = calls.remove(task);
        if (call != null) {
            log(call.subsystem(), task, () -> call.text() + " does not return");
        }
        log(Subsystem.TASK, task, () -> "exits with code " + task.exitCode());
    }

    private static Subsystem subsystemOf(SystemCall call) {
        return switch (call.topic()) {
            case FILES -> Subsystem.FS;
            case SYNC -> Subsystem.SYNC;
            case MEMORY -> Subsystem.MM;
            case OTHER -> Subsystem.SYSCALL;
        };
    }

    private static String range(long start, long end) {
        return WalkedSpace.hex(start) + ".." + WalkedSpace.hex(end);
    }

    private void log(Subsystem subsystem, @Nullable TaskControlBlock task, Supplier<String> message) {
        if (subsystems.contains(subsystem)) {
            double millis = (double) nanos.getAsLong() / 1e6;
            String name = subsystem.name().toLowerCase(Locale.ROOT);
            out.println(String.format(Locale.ROOT, "[%10.3f ms %-7s] %s %s", millis, name, who(task), message.get()));
        }
    }

    private static String who(@Nullable TaskControlBlock task) {
        if (task == null) {
            return "idle";
        }
        return task.isKernelThread() ? task.name() : task.process().pid() + "." + task.tid();
    }
}
