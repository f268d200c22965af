package dakotaraptor.vm.debug;

import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.isa.Reg;

/**
 * One thread's step in progress. The rest of the machine is never held back for it, since that would change the
 * schedule: the step waits until the thread is about to execute the instruction at its pc, and lets it. An interrupt,
 * and any other thread that runs meanwhile, is therefore passed over, while an {@code ecall} or a fault is followed.
 *
 * <p>A step through a range of addresses is how gdb steps a source line. It goes on while the pc is in the range, and
 * passes over the kernel's part of a system call too.
 */
final class SingleStep {
    private enum Phase {
        /** The thread has yet to come to its instruction. */
        WAITING,
        /** It is executing that instruction. */
        EXECUTING,
        /** It has done so, and has lost the hart or gone into the kernel. */
        AWAY
    }

    private final Hart hart;
    private final Debuggee debuggee;
    private final GuestThread thread;
    private final long rangeStart;
    private final long rangeLength;
    private final long privilege;

    private Phase phase = Phase.WAITING;
    private long pc;
    private long sp;
    private long executed;

    SingleStep(Hart hart, Debuggee debuggee, GuestThread thread, long rangeStart, long rangeEnd) {
        this.hart = hart;
        this.debuggee = debuggee;
        this.thread = thread;
        this.rangeStart = rangeStart;
        this.rangeLength = rangeEnd - rangeStart;
        this.privilege = thread.register(Registers.PRIVILEGE);
        expectNextInstruction();
    }

    /** Called as the hart starts an instruction. If it returns true, call {@link #isOverAfterInstruction} next. */
    boolean begins() {
        if (phase != Phase.WAITING || hart.pc() != pc || hart.register(Reg.SP) != sp || !hasHart()) {
            return false;
        }
        phase = Phase.EXECUTING;
        executed = hart.executed();
        return true;
    }

    /** Called before any interrupt that follows the instruction has been taken. */
    boolean isOverAfterInstruction() {
        // Another probe may have abandoned the instruction.
        phase = hart.executed() == executed ? Phase.WAITING : Phase.AWAY;
        return isOver();
    }

    /** Called between instructions. */
    boolean isOver() {
        if (phase != Phase.AWAY || !hasHart()) {
            return false;
        }
        if (rangeLength != 0 && thread.register(Registers.PRIVILEGE) > privilege) {
            return false;
        }
        expectNextInstruction();
        return Long.compareUnsigned(pc - rangeStart, rangeLength) >= 0;
    }

    private void expectNextInstruction() {
        phase = Phase.WAITING;
        pc = thread.register(Registers.PC);
        sp = thread.register(Reg.SP);
    }

    private boolean hasHart() {
        return debuggee.current().id() == thread.id();
    }
}
