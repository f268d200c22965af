package dakotaraptor.inspect.model;

import dakotaraptor.debuginfo.DebugInfoCache;
import dakotaraptor.debuginfo.Frame;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.Abi;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.Narrator;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link Source} for each live process of one kernel, and lends the kernel its words for faults and deadlocks.
 * Add it to the watchers before any that asks it.
 */
public final class Sources implements KernelEvents, Narrator {
    private final Hart hart;
    private final DebugInfoCache programs;
    private final Map<ProcessControlBlock, Source> sources = new HashMap<>();

    public Sources(Machine machine, DebugInfoCache programs) {
        this.hart = machine.hart();
        this.programs = programs;
    }

    /** The process must not have exited. */
    public Source of(ProcessControlBlock process) {
        return Objects.requireNonNull(sources.get(process));
    }

    @Override
    public void programLoaded(ProcessControlBlock process, ElfFile elf) {
        sources.put(process, new Source(hart, process, programs.of(elf, process.name())));
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        if (creator != null && !task.isKernelThread() && creator.process() != task.process()) {
            sources.put(
                    task.process(),
                    new Source(hart, task.process(), of(creator.process()).info()));
        }
    }

    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        // This sees every call of every run, so most are passed over by their number.
        long number = task.abi() == Abi.BOOK ? task.trapCx().x(Reg.A7) : 0;
        Syscall call = number >= Syscall.MUTEX_CREATE.number() ? Syscall.of(number) : null;
        SyncKind kind = call == null ? null : SyncKind.madeBy(call);
        if (kind != null) {
            of(task.process()).waitNames().made(task, kind, result);
        }
    }

    @Override
    public void processExited(ProcessControlBlock process) {
        sources.remove(process);
    }

    /** The insides of glibc have names that would tell a student nothing. */
    @Override
    public String symbolAt(TaskControlBlock task, long pc) {
        CallStack stack = of(task.process()).stackOf(task, pc);
        return task.abi() == Abi.BOOK || stack.libraryCall().isEmpty() ? stack.symbol() : "in " + stack.libraryCall();
    }

    @Override
    public List<String> whereIs(TaskControlBlock task, long pc) {
        CallStack stack = of(task.process()).stackOf(task, pc);
        List<Frame> frames = stack.frames();
        boolean saysMore = frames.size() > 1
                || frames.get(0).hasLine()
                || !stack.libraryCall().isEmpty();
        return saysMore ? linesOf(stack) : List.of();
    }

    @Override
    public List<String> waiting(TaskControlBlock task, Blocker blocker) {
        Source source = of(task.process());
        List<String> lines = new ArrayList<>();
        lines.add(source.threadName(task) + " waits for "
                + source.waitOf(task, blocker).what() + (task.blocker() == null ? " (polling)" : ""));
        linesOf(source.stackOf(task)).forEach(line -> lines.add("  " + line));
        return lines;
    }

    private static List<String> linesOf(CallStack stack) {
        List<String> lines = new ArrayList<>(stack.lines());
        if (!stack.libraryCall().isEmpty()) {
            lines.set(0, "in " + stack.libraryCall() + ", " + lines.get(0));
        }
        return lines;
    }
}
