package dakotaraptor.vm.cpu;

import org.jspecify.annotations.Nullable;

/**
 * All that belongs to one hart of several, while another has the {@link Core}. The core's parts are constants of
 * translated code, so a hart's state is copied in and out of them, as a kernel switches threads.
 */
final class Context {
    /** Up to date only while the hart is out of the core. */
    final Csrs csrs;

    final Reservation reservation = new Reservation();

    /** Whether firmware keeps the hart from running until another starts it. */
    boolean stopped;

    /** Set while firmware has the hart suspended. */
    @Nullable
    Runnable onWaking;

    private final long[] registers;
    private final Traps.Watch trapWatch = new Traps.Watch();
    private final TlbSet.Tables tlbs = new TlbSet.Tables();
    private long pc;
    private Privilege privilege = Privilege.MACHINE;
    private int floatFlags;
    private boolean waiting;

    /** The count of executed instructions when the hart left, since those of other harts are not its own. */
    private long leftAt;

    /** A hart as it is after a reset. The core must not have run yet. */
    Context(Core core, int id) {
        csrs = new Csrs(core, new Pmp());
        csrs.hartId = id;
        registers = new long[core.registers.length];
        pc = core.pc;
    }

    /** As {@link Hart#isWaiting}, for a hart that is out of the core. */
    boolean isWaiting() {
        return waiting && csrs.pendingInterrupts() == 0;
    }

    void leave(Core core) {
        System.arraycopy(core.registers, 0, registers, 0, registers.length);
        csrs.copyFrom(core.csrs);
        pc = core.pc;
        privilege = core.privilege;
        floatFlags = core.floatFlags.get();
        waiting = core.waiting;
        leftAt = core.executed();
    }

    void enter(Core core) {
        System.arraycopy(registers, 0, core.registers, 0, registers.length);
        core.csrs.copyFrom(csrs);
        core.csrs.instret.skip(core.executed() - leftAt);
        core.csrs.cycle.skip(core.executed() - leftAt);
        core.pc = pc;
        core.privilege = privilege;
        core.floatFlags.set(floatFlags);
        core.waiting = waiting;
        core.atomics.reservation = reservation;
        core.traps.watch = trapWatch;
        core.csrs.updateFloatReady();
        core.tlbs.use(tlbs);
    }
}
