package dakotaraptor.os.boot;

import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.arch.Scause;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.KernelThreads;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Program;
import java.util.List;

/** {@code dakota demo kthreads}: starts the RISC-V threads of demo.S, and a Java one that waits for them. */
final class KernelThreadDemo {
    private static final int HELLO_ARGUMENT = 666;

    private KernelThreadDemo() {}

    static void start(Kernel kernel) throws Failure {
        Program demo = kernel.modules().load(KernelImage.source(KernelThreadDemo.class, "demo.S"));
        kernel.kernelTraps().delegate(Scause.ILLEGAL_INSTRUCTION, demo.address("skip_illegal_instruction"));
        KernelThreads threads = kernel.kernelThreads();
        List<TaskControlBlock> started = List.of(
                threads.kernelThread("hello", demo.address("hello_thread"), HELLO_ARGUMENT),
                threads.kernelThread("breakpoints", demo.address("step_over_breakpoints"), 0),
                threads.kernelThread("nested", demo.address("trap_inside_a_handler"), 0),
                threads.kernelThread("bottomless", demo.address("overflow_the_stack"), 0),
                threads.kernelThread("spinner A", demo.address("spin"), 'A'),
                threads.kernelThread("spinner B", demo.address("spin"), 'B'));
        threads.kernelThread("finisher", () -> finish(kernel, started));
    }

    /** Joins each of the others in turn, then powers off. */
    private static Step finish(Kernel kernel, List<TaskControlBlock> started) {
        for (TaskControlBlock task : started) {
            if (!task.hasExited()) {
                return Step.block(task.joiners(), () -> finish(kernel, started));
            }
        }
        kernel.processes().powerOff(0);
        return Step.OK;
    }
}
