package dakotaraptor.inspect;

import dakotaraptor.os.arch.TrapFrame;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.os.task.TaskStatus;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Privilege;
import dakotaraptor.vm.isa.Csr;
import java.util.Locale;

/** The monitor's view of registers. */
final class RegisterListing {
    private RegisterListing() {}

    static String ofHart(Hart hart) {
        StringBuilder text = new StringBuilder(TrapFrame.table(hart::register));
        String mode = hart.privilege().name().toLowerCase(Locale.ROOT);
        text.append(String.format(Locale.ROOT, "  pc %016x in %s mode\n", hart.pc(), mode));
        int[] csrs = hart.privilege() == Privilege.MACHINE
                ? new int[] {Csr.MSTATUS, Csr.MTVEC, Csr.MEPC, Csr.MCAUSE, Csr.MTVAL, Csr.SATP}
                : new int[] {Csr.SSTATUS, Csr.STVEC, Csr.SEPC, Csr.SCAUSE, Csr.STVAL, Csr.SATP};
        for (int i = 0; i < csrs.length; i++) {
            text.append(String.format(Locale.ROOT, "%7s %016x", Csr.name(csrs[i]), hart.csr(csrs[i])));
            text.append(i % 3 == 2 ? "\n" : "  ");
        }
        return text.toString();
    }

    /** A thread's registers are the hart's while it runs in user mode, and otherwise in its trap context. */
    static String ofThread(Hart hart, TaskControlBlock task) throws Failure {
        if (task.hasExited()) {
            throw new Failure(task + " has exited");
        }
        boolean onHart = task.status() == TaskStatus.RUNNING && hart.privilege() == Privilege.USER;
        return onHart ? ofHart(hart) : task.trapCx().toString();
    }
}
