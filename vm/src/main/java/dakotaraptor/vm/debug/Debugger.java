package dakotaraptor.vm.debug;

import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Probe;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Stops and resumes a machine. To stop is simply not to return: the machine's thread stays in the probe, or in whatever
 * else noticed the reason, and serves gdb's packets from there. No instruction is added or reordered and no guest time
 * passes, so a schedule replays under the debugger as it does without.
 *
 * <p>The probe, which makes the hart interpret, is attached only while there is something to look out for.
 */
final class Debugger implements Probe {
    // Signals, by gdb's numbers.
    static final int SIGINT = 2;
    static final int SIGTRAP = 5;

    /** Why the machine stands still. {@code detail} is empty or more fields for the stop reply. */
    record Stop(int signal, GuestThread thread, String detail) {}

    final Breakpoints breakpoints = new Breakpoints();

    private final Machine machine;
    private final Hart hart;
    private final Debuggee debuggee;
    private final Consumer<Stop> onStop;

    private @Nullable Stop stop;
    private @Nullable SingleStep step;

    /** The one thread that gdb believes is running, if it resumed only one. Others pass breakpoints by. */
    private @Nullable GuestThread alone;

    private boolean starting = true;
    private boolean interrupted;
    private boolean probing;

    /** The machine, which has not run yet, will stop as soon as the guest has started. */
    Debugger(Machine machine, Debuggee debuggee, Consumer<Stop> onStop) {
        this.machine = machine;
        this.hart = machine.hart();
        this.debuggee = debuggee;
        this.onStop = onStop;
        updateProbe();
    }

    /** The present stop, or null while the machine runs. */
    @Nullable
    Stop stop() {
        return stop;
    }

    void resume(@Nullable SingleStep step, @Nullable GuestThread alone) {
        this.step = step;
        this.alone = alone;
        stop = null;
        updateProbe();
    }

    /** Forgets all that gdb asked for, and lets the machine run. */
    void detach() {
        breakpoints.clear();
        interrupted = false;
        resume(null, null);
    }

    void kill() {
        machine.stop(new Halt.Quit());
    }

    /** Stops at the first instruction where that makes sense, or right here if asked a second time. */
    void interrupt() {
        if (stop != null || starting) {
            return;
        }
        if (interrupted || debuggee.isSettled()) {
            stopForInterrupt();
        } else {
            interrupted = true;
            updateProbe();
        }
    }

    /** Stays here until gdb resumes the machine, or the machine halts. */
    void stopAt(Stop reason) {
        stop = reason;
        step = null;
        starting = false;
        interrupted = false;
        onStop.accept(reason);
        if (!machine.pauseUntil(() -> stop == null)) {
            detach();
            hart.endRun();
        }
    }

    @Override
    public boolean beforeInstruction(long pc) {
        String breakpoint = breakpoints.at(pc);
        if (breakpoint != null && mayStop()) {
            trap(breakpoint);
        } else if (starting ? debuggee.hasStarted() : step != null && step.isOver()) {
            trap("");
        } else if (interrupted && debuggee.isSettled()) {
            stopForInterrupt();
        }
        return goOn(pc);
    }

    /** gdb expects a RISC-V watchpoint before the access, and then steps over the instruction itself. */
    @Override
    public boolean beforeAccess(long pc, Access access, long address, int size) {
        String watchpoint = breakpoints.touchedBy(access, address, size);
        if (watchpoint == null || !mayStop()) {
            return false;
        }
        trap(watchpoint);
        return goOn(pc);
    }

    /** Lets the instruction at {@code pc} execute, or returns true to abandon it if the user has moved the pc. */
    private boolean goOn(long pc) {
        if (hart.pc() != pc) {
            return true;
        }
        SingleStep stepping = step;
        if (stepping != null && stepping.begins()) {
            machine.post(() -> afterInstruction(stepping));
        }
        return false;
    }

    @SuppressWarnings("ReferenceEquality")
    private void afterInstruction(SingleStep stepping) {
        if (step == stepping && stepping.isOverAfterInstruction()) {
            trap("");
        }
    }

    private boolean mayStop() {
        return debuggee.isInScope()
                && (alone == null || alone.id() == debuggee.current().id());
    }

    private void trap(String detail) {
        stopAt(new Stop(SIGTRAP, debuggee.current(), detail));
    }

    private void stopForInterrupt() {
        GuestThread only = alone;
        stopAt(new Stop(SIGINT, only != null && debuggee.threads().contains(only) ? only : debuggee.focus(), ""));
    }

    private void updateProbe() {
        boolean needed = starting || interrupted || step != null || !breakpoints.isEmpty();
        if (needed && !probing) {
            hart.addProbe(this);
        } else if (probing && !needed) {
            hart.removeProbe(this);
        }
        probing = needed;
    }
}
