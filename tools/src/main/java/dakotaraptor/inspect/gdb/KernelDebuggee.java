package dakotaraptor.inspect.gdb;

import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.mm.MemorySet;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Privilege;
import dakotaraptor.vm.debug.BareMachine;
import dakotaraptor.vm.debug.Debuggee;
import dakotaraptor.vm.debug.GuestThread;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Our kernel, as the debugger asks about it. */
final class KernelDebuggee implements Debuggee {
    private static final String PROGRAM_COMMAND = "program ";
    private static final String PROGRAM_HELP = "In gdb, `program NAME` says which program breakpoints belong to.";
    private static final int UNUSED_ADDRESS_BITS = Long.SIZE - 39;

    private final Scope scope;
    private final Machine machine;
    private final Kernel kernel;
    private final UnaryOperator<String> monitor;
    private final boolean waitsForProgram;
    private final GuestThread hart;
    private final IdentityHashMap<TaskControlBlock, TaskThread> views = new IdentityHashMap<>();
    private final Map<String, Integer> libraries = KernelSymbolFile.write();
    private @Nullable IdleView idle;
    private int lastId;

    /** Whether the machine stands still in the middle of a gate, where the hart's registers are of no interest. */
    private boolean inGate;

    KernelDebuggee(
            Machine machine, Kernel kernel, Scope scope, UnaryOperator<String> monitor, boolean waitsForProgram) {
        this.machine = machine;
        this.kernel = kernel;
        this.scope = scope;
        this.monitor = monitor;
        this.waitsForProgram = waitsForProgram;
        this.hart = new BareMachine(machine.hart(), monitor);
    }

    /** Every user thread. The kernel's own are left out while there are programs to look at, unless one is running. */
    @Override
    public List<GuestThread> threads() {
        List<GuestThread> threads = new ArrayList<>();
        for (TaskControlBlock task : userThreads()) {
            threads.add(view(task));
        }
        if (threads.isEmpty()) {
            kernel.kernelThreads().all().forEach(task -> threads.add(view(task)));
        }
        if (!threads.contains(current())) {
            threads.add(current());
        }
        return threads;
    }

    @Override
    public GuestThread current() {
        TaskControlBlock task = kernel.processor().current();
        if (task != null) {
            return view(task);
        }
        if (idle == null) {
            idle = new IdleView(++lastId, hart);
        }
        return idle;
    }

    /** A thread of the program being debugged, if it is there, so that its variables can be printed. */
    @Override
    public GuestThread focus() {
        TaskControlBlock running = kernel.processor().current();
        if (running == null || !isDebugged(running)) {
            for (TaskControlBlock task : userThreads()) {
                if (isDebugged(task)) {
                    return view(task);
                }
            }
        }
        return current();
    }

    @Override
    public boolean isSettled() {
        TaskControlBlock task = kernel.processor().current();
        return task == null || task.isKernelThread() || isInUserMode();
    }

    @Override
    public boolean hasStarted() {
        return !waitsForProgram || isInUserMode();
    }

    @Override
    public boolean isInScope() {
        return !isInUserMode() || isDebugged(kernel.processor().currentTask());
    }

    @Override
    public List<String> telltaleSymbols() {
        return scope.telltales.names();
    }

    @Override
    public void recognise(Map<String, Long> addresses) {
        scope.recognise(addresses);
    }

    @Override
    public Map<String, Integer> libraries() {
        return libraries;
    }

    @Override
    public String monitor(String commandLine) {
        if (!commandLine.startsWith(PROGRAM_COMMAND)) {
            return monitor.apply(commandLine) + (commandLine.equals("help") ? PROGRAM_HELP : "");
        }
        String name = commandLine.substring(PROGRAM_COMMAND.length()).strip();
        scope.choose(name);
        return "Breakpoints and watchpoints now belong to " + name + ".";
    }

    GuestThread view(TaskControlBlock task) {
        return views.computeIfAbsent(task, key -> new TaskThread(++lastId, key, this, hart));
    }

    void forget(TaskControlBlock task) {
        views.remove(task);
    }

    void insideGate(Runnable stop) {
        inGate = true;
        try {
            stop.run();
        } finally {
            inGate = false;
        }
    }

    boolean isDebugged(TaskControlBlock task) {
        return !task.isKernelThread() && scope.contains(task.process().executable());
    }

    boolean isOnHart(TaskControlBlock task) {
        return task.equals(kernel.processor().current()) && !inGate;
    }

    /** Translates an address of the kernel's. */
    long translate(long address) {
        return translate(kernel.memory().kernelSpace(), address);
    }

    /** A walk ignores the top bits of an address, which a wild pointer must not get away with. */
    static long translate(MemorySet space, long address) {
        boolean canonical = address << UNUSED_ADDRESS_BITS >> UNUSED_ADDRESS_BITS == address;
        return canonical ? space.translate(address) : -1;
    }

    long loadWord(long address) {
        return machine.ram().loadWord(translate(address));
    }

    private boolean isInUserMode() {
        return machine.hart().privilege() == Privilege.USER;
    }

    private List<TaskControlBlock> userThreads() {
        List<TaskControlBlock> tasks = kernel.processes().allThreads();
        tasks.removeIf(TaskControlBlock::hasExited);
        return tasks;
    }
}
