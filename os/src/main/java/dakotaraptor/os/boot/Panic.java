package dakotaraptor.os.boot;

import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import java.io.PrintWriter;
import java.io.StringWriter;
import org.jspecify.annotations.Nullable;

/** Writes the report of a kernel panic: what went wrong, in which task, its trap frame, and the Java stack. */
final class Panic {
    private Panic() {}

    static String report(Kernel kernel, String gate, Throwable bug) {
        Hardware hardware = kernel.memory().hardware();
        TaskControlBlock task = kernel.processor().current();
        StringWriter report = new StringWriter();
        report.append("kernel panic in " + gate + ": " + bug + "\n");
        report.append("task: " + (task == null ? "none, the idle flow" : task) + "\n");
        report.append("scause 0x" + Long.toHexString(hardware.csr(Csr.SCAUSE)));
        report.append(", stval 0x" + Long.toHexString(hardware.csr(Csr.STVAL)) + "\n");
        report.append(trapFrame(kernel, gate, task));
        bug.printStackTrace(new PrintWriter(report));
        return report.toString();
    }

    private static String trapFrame(Kernel kernel, String gate, @Nullable TaskControlBlock task) {
        try {
            if (gate.equals("kernel_trap_handler")) {
                return "trap frame:\n"
                        + kernel.kernelThreads()
                                .frameAt(kernel.memory().hardware().register(Reg.SP));
            }
            if (task != null && !task.isKernelThread() && !task.hasExited()) {
                return "trap frame:\n" + task.trapCx();
            }
            return "no trap frame\n";
        } catch (RuntimeException damaged) {
            return "the trap frame cannot be read\n";
        }
    }
}
