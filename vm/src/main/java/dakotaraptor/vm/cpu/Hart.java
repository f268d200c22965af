package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.memory.Bus;
import dakotaraptor.vm.memory.Ram;
import java.util.Objects;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A RISC-V hardware thread. It starts in machine mode at the base of RAM, and executes only inside {@link #run}.
 *
 * <p>One host thread uses it: between runs, or from a gate, a device, the firmware or a probe that the run has called.
 * What it does depends only on those calls, and not on the engine. On a board with several {@link Harts}, this is the
 * one that is selected.
 */
public final class Hart {
    /** How many instructions a gate counts as. */
    public static final int GATE_COST = 50;

    final Core core;
    private final Probes probes;

    public Hart(Ram ram, Bus bus, Platform platform) {
        core = new Core(ram, bus, platform);
        probes = core.probes;
    }

    /**
     * Executes until {@link #executed} reaches {@code limit}, or the hart {@link #isWaiting}, or it {@link #isStuck},
     * or {@link #endRun} is called, or the {@link #timerDeadline} changes.
     */
    public void run(long limit) {
        Csrs csrs = core.csrs;
        csrs.pollTimer();
        core.limit = limit;
        core.waiting = isWaiting();
        core.runEnded = core.waiting || isStuck();
        while (!core.runEnded && core.executed() < limit) {
            runSlice();
        }
    }

    /** Between runs: takes the interrupt that the next run would begin with, if there is one. */
    public void takeInterrupt() {
        if (core.csrs.pendingInterrupts() != 0) {
            core.pc = core.traps.interrupt(core.pc);
        }
    }

    private void runSlice() {
        takeInterrupt();
        if (core.code.isOverfull()) {
            core.code.trim();
        }
        if (probes.areIdle()) {
            core.runSlice();
        } else {
            probes.run();
        }
    }

    /** Makes the run in progress return when the present instruction is done. */
    public void endRun() {
        core.endRun();
    }

    /**
     * How many instructions have been executed, not counting one in progress. One that traps counts as 1 and a gate as
     * 50. Unlike {@code minstret}, the guest cannot change it.
     */
    public long executed() {
        return core.executed();
    }

    /** Whether the hart is in {@code wfi} with no enabled interrupt pending. */
    public boolean isWaiting() {
        return core.waiting && core.csrs.pendingInterrupts() == 0;
    }

    public boolean isStuck() {
        return core.traps.watch.stuck != null;
    }

    public @Nullable Stuck stuck() {
        return core.traps.watch.stuck;
    }

    /** Drives bit {@code cause} of {@code mip}. It takes effect before the next instruction. */
    public void setInterruptLine(int cause, boolean level) {
        core.csrs.setLine(cause, level);
        core.csrs.noticeInterrupts();
    }

    /**
     * The time, unsigned, at which {@code stimecmp} will interrupt, or -1 while Sstc is off. The hart compares the two
     * when a run starts, so start one then.
     */
    public long timerDeadline() {
        return core.csrs.timerDeadline();
    }

    /** The address of the next instruction, or of the one in progress. A device sees an older value. */
    public long pc() {
        return core.pc;
    }

    /** Moves the hart, which then is neither waiting nor stuck. */
    public void setPc(long pc) {
        core.pc = pc & ~1;
        core.waiting = false;
        core.traps.watch.stuck = null;
    }

    public long register(int number) {
        return core.registers[Objects.checkIndex(number, Reg.COUNT)];
    }

    public void setRegister(int number, long value) {
        if (Objects.checkIndex(number, Reg.COUNT) != Reg.ZERO) {
            core.registers[number] = value;
        }
    }

    public long floatRegister(int number) {
        return core.registers[Core.FIRST_FLOAT + Objects.checkIndex(number, Reg.COUNT)];
    }

    /** Sets the raw bits, and leaves {@code mstatus.FS} alone. */
    public void setFloatRegister(int number, long bits) {
        core.registers[Core.FIRST_FLOAT + Objects.checkIndex(number, Reg.COUNT)] = bits;
    }

    public Privilege privilege() {
        return core.privilege;
    }

    public void setPrivilege(Privilege privilege) {
        core.switchTo(privilege);
    }

    public boolean hasCsr(int number) {
        return Csrs.exists(number);
    }

    /** Reads a CSR whatever the privilege and {@code mstatus.FS}. One that does not exist reads as zero. */
    public long csr(int number) {
        return core.csrs.read(number);
    }

    /** Writes a CSR whatever the privilege and {@code mstatus.FS}, with every side effect of {@code csrw}. */
    public void setCsr(int number, long value) {
        core.csrs.write(number, value);
    }

    public void flushTlb() {
        core.tlbs.flush();
    }

    public void flushTlb(int asid) {
        core.tlbs.flushSpace(Sv39.asidIn(asid));
    }

    public void flushTlb(long address, int asid) {
        core.tlbs.flush(address, Sv39.asidIn(asid));
    }

    /** The physical address for a virtual one in the present address space, or -1. It has no side effect. */
    public long debugTranslate(long address) {
        return core.mmu.peek(address);
    }

    /** For firmware, in a call: loads as the caller would. A fault becomes a trap at the caller's {@code ecall}. */
    public OptionalLong loadAsCaller(long address, int size) {
        try {
            return OptionalLong.of(core.mmu.load(address, size));
        } catch (Fault fault) {
            core.pc = core.traps.raise(fault.code, fault.value, core.pc);
            return OptionalLong.empty();
        }
    }

    /** Makes the {@code gate} instruction at a physical {@code address} call {@code gate}. */
    public void registerGate(long address, Gate gate) {
        core.system.registerGate(address, gate);
    }

    public void addProbe(Probe probe) {
        probes.add(probe);
    }

    /** Attaches the one {@link UserWatch}, or with null takes it off. */
    public void watchUser(@Nullable UserWatch watch) {
        core.mmu.userWatch = watch;
        if (watch != null) {
            core.tlbs.flushPhysical();
        }
    }

    public void removeProbe(Probe probe) {
        probes.remove(probe);
    }

    /** Replaces the engine, {@link Engine#INTERPRETER} at first, and forgets what the old one made. */
    public void useEngine(Engine engine) {
        core.engine = engine;
        core.code.clear();
    }

    /**
     * Before the first run, and after adding probes: takes over the code that a finished hart has decoded, which only
     * saves time. Both must interpret, and their probes must ignore the same instructions.
     */
    public void inheritCode(Hart finished) {
        core.code.inherit(finished.core.code);
    }

    public Statistics statistics() {
        return new Statistics(executed(), core.engine.translations(), core.mmu.misses);
    }
}
