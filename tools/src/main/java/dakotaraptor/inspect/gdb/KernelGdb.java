package dakotaraptor.inspect.gdb;

import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.Signal;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.debug.GdbServer;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.elf.Symbols;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Joins a {@link GdbServer} to our kernel: boot the kernel with this among its watchers, then {@link #serve} it.
 * Besides the stops that gdb asks for, the debugged program stops when it is about to die of a fault or is deadlocked.
 */
public final class KernelGdb implements KernelEvents {
    /** By gdb's numbering, which for the signals that a fault raises is the same as ours. */
    private static final int SIGSTOP = 17;

    private final GdbServer server;
    private final Scope scope;
    private final boolean oneProgram;
    private @Nullable KernelDebuggee debuggee;
    private boolean loadedAny;

    /**
     * @param programs the symbols of each program on the disk
     * @param oneProgram whether the kernel is booted for one program, and gdb awaited at its first instruction
     */
    public KernelGdb(GdbServer server, List<Symbols> programs, boolean oneProgram) {
        this.scope = new Scope(new Telltales(programs));
        this.server = server;
        this.oneProgram = oneProgram;
    }

    /** {@code monitor} answers the commands of that name. */
    public void serve(Machine machine, Kernel kernel, UnaryOperator<String> monitor) {
        debuggee = new KernelDebuggee(machine, kernel, scope, monitor, oneProgram);
        server.serve(machine, debuggee);
    }

    @Override
    public void programLoaded(ProcessControlBlock process, ElfFile elf) {
        scope.loaded(process.executable(), elf.symbols());
        if (oneProgram && !loadedAny) {
            scope.assume(process.name());
        }
        loadedAny = true;
    }

    @Override
    public void taskExited(TaskControlBlock task) {
        if (debuggee != null) {
            debuggee.forget(task);
        }
    }

    @Override
    public void faulted(TaskControlBlock task, Signal signal) {
        stop(task, signal.number(), "");
    }

    @Override
    public void deadlocked(ProcessControlBlock process) {
        stop(process.mainThread(), SIGSTOP, "Deadlock: no thread of " + process + " can ever wake.");
    }

    private void stop(TaskControlBlock task, int signal, String message) {
        KernelDebuggee kernel = debuggee;
        if (kernel != null && kernel.isDebugged(task)) {
            kernel.insideGate(() -> server.stop(kernel.view(task), signal, message));
        }
    }
}
