package dakotaraptor.os.boot;

import dakotaraptor.easyfs.DamagedDiskException;
import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.arch.Sbi;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.deadlock.DeadlockDetector;
import dakotaraptor.os.deadlock.Standstill;
import dakotaraptor.os.drivers.Uart;
import dakotaraptor.os.drivers.VirtioBlock;
import dakotaraptor.os.fs.BlockCache;
import dakotaraptor.os.fs.Console;
import dakotaraptor.os.fs.FileSystem;
import dakotaraptor.os.mm.Memory;
import dakotaraptor.os.syscall.Syscalls;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.KernelThreads;
import dakotaraptor.os.task.ProcessTree;
import dakotaraptor.os.task.Processor;
import dakotaraptor.os.task.TaskManager;
import dakotaraptor.os.task.TaskResources;
import dakotaraptor.os.task.Timer;
import dakotaraptor.os.trap.Interrupts;
import dakotaraptor.os.trap.KernelTrapHandler;
import dakotaraptor.os.trap.TrapHandler;
import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.cpu.Gate;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import java.io.UncheckedIOException;

/**
 * One kernel on one machine: the book's {@code main.rs}. {@link #load} it, run the machine, then ask for the
 * {@link #outcome}. The accessors are for the tools that watch it, on the machine's thread or after it has stopped.
 */
public final class Kernel {
    private final Hardware hardware;
    private final BootOptions.Init init;
    private final KernelEvents events;
    private final Console console;
    private final BlockCache blockCache;
    private final Timer timer;
    private final Processor processor;
    private final TaskResources resources;
    private final ProcessTree processes;
    private final KernelThreads kernelThreads;
    private final Standstill standstill;
    private final DeadlockDetector deadlocks;
    private final TrapHandler userTraps;
    private final KernelTrapHandler kernelTraps;
    private final Modules modules;

    private Outcome outcome = new Outcome.Unfinished();

    private Kernel(Hardware hardware, BootOptions options) throws Failure {
        standstill = new Standstill(hardware);
        events = options.withEvents(standstill).events();
        this.hardware = hardware;
        init = options.init();
        Memory memory = Memory.init(hardware, options.asids());
        console = new Console(new Uart(hardware));
        VirtioBlock disk = new VirtioBlock(hardware);
        blockCache = new BlockCache(disk);
        timer = new Timer(hardware);
        TaskManager manager = new TaskManager(options.scheduler(), events);
        processor = new Processor(hardware, manager, timer);
        resources = new TaskResources(memory, new FileSystem(blockCache, disk.blocks()), manager, processor);
        processes = new ProcessTree(resources, console);
        processes.useNarrator(options.narrator());
        kernelThreads = new KernelThreads(resources);
        deadlocks = new DeadlockDetector(processes, console, events, standstill);
        Interrupts interrupts = new Interrupts(hardware, timer, console, processor, processes, deadlocks);
        Syscalls syscalls = new Syscalls(resources, processes, kernelThreads, timer, console);
        userTraps = new TrapHandler(hardware, processor, processes, syscalls, interrupts, events);
        kernelTraps = new KernelTrapHandler(memory, processor, kernelThreads, interrupts, console, events);
        modules = new Modules(memory, console, timer);
    }

    /**
     * Puts a kernel on a machine that has not run yet. Its first task starts when the machine does.
     *
     * @throws BootException if the machine has too little memory, or no disk with a file system
     */
    public static Kernel load(Hardware hardware, BootOptions options) {
        if (Hardware.RAM_BASE + hardware.ramSize() < KernelImage.END) {
            throw new BootException("the machine has too little memory for the kernel");
        }
        byte[] text = KernelImage.text();
        hardware.writeBytes(KernelImage.BASE, text, 0, text.length);
        try {
            Kernel kernel = new Kernel(hardware, options);
            kernel.registerGates();
            return kernel;
        } catch (Failure | DamagedDiskException | UncheckedIOException failure) {
            throw new BootException(String.valueOf(failure.getMessage()));
        }
    }

    private void registerGates() {
        gate("kernel_main", this::kernelMain);
        gate("run_tasks", this::runTasks);
        gate("idle", this::idle);
        gate(
                "shutdown",
                () -> shutdown(new Outcome.Exited(processes.powerOffCode().orElseThrow())));
        gate("trap_handler", userTraps::trapHandler);
        gate("trap_return", userTraps::trapReturn);
        gate("resume_syscall", userTraps::resumeSyscall);
        gate("kernel_trap_handler", kernelTraps::handle);
        gate("stack_overflow", kernelTraps::stackOverflow);
        gate("kernel_thread_exit", () -> kernelThreads.exitCurrentAndRunNext((int) hardware.register(Reg.A0)));
        gate("resume_java_thread", kernelThreads::resumeJavaThread);
        gate("kprintf", modules::kprintf);
        gate("ticks", modules::ticks);
    }

    /** Registers a gate. An exception that escapes it is a bug of the kernel, so the kernel panics. */
    private void gate(String label, Gate function) {
        hardware.registerGate(KernelImage.address(label), () -> {
            try {
                return function.enter();
            } catch (RuntimeException | AssertionError | StackOverflowError bug) {
                return halt(new Outcome.Panicked(Panic.report(this, label, bug)));
            }
        });
    }

    private long kernelMain() {
        hardware.setCsr(Csr.SATP, resources.memory().kernelSpace().token());
        hardware.flushTlb();
        try {
            kernelThreads.kernelThread("writeback", blockCache::writeBackThread);
            init.start(this);
        } catch (Failure | DamagedDiskException | UncheckedIOException failure) {
            return shutdown(new Outcome.Failed(String.valueOf(failure.getMessage())));
        }
        return KernelImage.RUN_TASKS;
    }

    /** Runs the next task, unless it is certain that no task would get anywhere. */
    private long runTasks() {
        boolean inVain = standstill.holds(resources.manager().readyTasks());
        return inVain && processes.powerOffCode().isEmpty() ? processor.idle() : processor.runTasks();
    }

    /** No task can get anywhere. Sleep, unless none ever will: at a shell, Ctrl-C can still end a deadlock. */
    private long idle() {
        if (deadlocks.check() && !(processes.hasInitproc() && console.canReceive())) {
            processes.stopLeftovers("waiting for ever after the program ended");
            return processes.hasLeftovers() ? KernelImage.RUN_TASKS : shutdown(new Outcome.Deadlocked());
        }
        timer.stopTicking();
        return KernelImage.WAIT_FOR_INTERRUPT;
    }

    private long shutdown(Outcome how) {
        processes.shutDown();
        kernelThreads.shutDown();
        outcome = how;
        sync();
        return halt(outcome);
    }

    private long halt(Outcome how) {
        outcome = how;
        Sbi.shutdown(hardware, !(how instanceof Outcome.Exited exited && exited.code() == 0));
        return KernelImage.HALTED;
    }

    /**
     * Writes the block cache back, and makes the outcome a failure if any write was lost. Call it for a machine that
     * was stopped from outside, and so never shut down.
     */
    public void sync() {
        blockCache.flush();
        String writeError = blockCache.writeError();
        if (writeError != null) {
            outcome = new Outcome.Failed("the disk failed: " + writeError);
        }
    }

    public Outcome outcome() {
        return outcome;
    }

    public Census census() {
        Memory memory = resources.memory();
        return new Census(
                memory.frames().free(),
                resources.pidAllocator().used(),
                resources.kstackAllocator().used(),
                memory.asids().used(),
                resources.fileSystem().openFiles(),
                resources.pipes().used(),
                resources.syncObjects().used(),
                timer.sleepers());
    }

    public Memory memory() {
        return resources.memory();
    }

    public TaskResources resources() {
        return resources;
    }

    public Console console() {
        return console;
    }

    public KernelEvents events() {
        return events;
    }

    public Processor processor() {
        return processor;
    }

    public ProcessTree processes() {
        return processes;
    }

    public KernelThreads kernelThreads() {
        return kernelThreads;
    }

    public KernelTrapHandler kernelTraps() {
        return kernelTraps;
    }

    public Standstill standstill() {
        return standstill;
    }

    public Modules modules() {
        return modules;
    }

    public Timer timer() {
        return timer;
    }
}
