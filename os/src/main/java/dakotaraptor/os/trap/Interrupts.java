package dakotaraptor.os.trap;

import static dakotaraptor.os.arch.Scause.EXTERNAL_INTERRUPT;
import static dakotaraptor.os.arch.Scause.SOFTWARE_INTERRUPT;
import static dakotaraptor.os.arch.Scause.TIMER_INTERRUPT;

import dakotaraptor.os.deadlock.DeadlockDetector;
import dakotaraptor.os.drivers.Plic;
import dakotaraptor.os.drivers.Uart;
import dakotaraptor.os.fs.Console;
import dakotaraptor.os.task.ProcessTree;
import dakotaraptor.os.task.Processor;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.os.task.Timer;
import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.isa.Csr;

/**
 * Serves interrupts, whether they come in user mode, in a kernel thread or in the idle flow. None switches tasks here:
 * it sets the running task's need-to-reschedule flag, and the trap handler looks at that on its way out.
 */
public final class Interrupts {
    private static final int TICKS_BETWEEN_DEADLOCK_CHECKS = 10;

    private final Hardware hardware;
    private final Plic plic;
    private final Timer timer;
    private final Console console;
    private final Processor processor;
    private final ProcessTree processes;
    private final DeadlockDetector deadlocks;

    public Interrupts(
            Hardware hardware,
            Timer timer,
            Console console,
            Processor processor,
            ProcessTree processes,
            DeadlockDetector deadlocks) {
        this.hardware = hardware;
        this.plic = new Plic(hardware);
        this.timer = timer;
        this.console = console;
        this.processor = processor;
        this.processes = processes;
        this.deadlocks = deadlocks;
        console.interruptBy(processes::interruptForeground);
        plic.enable(Uart.IRQ);
        hardware.setCsr(Csr.SIE, 1 << SOFTWARE_INTERRUPT | 1 << TIMER_INTERRUPT | 1 << EXTERNAL_INTERRUPT);
    }

    void handle(long scause) {
        switch ((int) scause) {
            case TIMER_INTERRUPT -> timerInterrupt();
            case EXTERNAL_INTERRUPT -> deviceInterrupt();
            case SOFTWARE_INTERRUPT -> rescheduleInterrupt();
            default -> throw new IllegalStateException("unexpected interrupt " + (int) scause);
        }
    }

    private void timerInterrupt() {
        if (timer.handleInterrupt()) {
            processor.tick();
            if (timer.ticks() % TICKS_BETWEEN_DEADLOCK_CHECKS == 0) {
                deadlocks.check();
            }
        }
    }

    private void deviceInterrupt() {
        for (int source = plic.claim(); source != Plic.NONE; source = plic.claim()) {
            if (source == Uart.IRQ) {
                console.handleInterrupt(processes::interruptForeground);
            }
            plic.complete(source);
        }
    }

    /** A software interrupt asks for a switch, as one hart would ask another. The schedule explorer preempts by it. */
    private void rescheduleInterrupt() {
        hardware.setCsr(Csr.SIP, hardware.csr(Csr.SIP) & ~(1 << SOFTWARE_INTERRUPT));
        TaskControlBlock task = processor.current();
        if (task != null) {
            task.requestResched();
        }
    }
}
