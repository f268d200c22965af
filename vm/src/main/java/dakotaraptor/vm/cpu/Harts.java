package dakotaraptor.vm.cpu;

import dakotaraptor.vm.memory.Bus;
import dakotaraptor.vm.memory.Ram;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The harts of a board, numbered from 0. They take turns in one {@link Core}, so code is decoded and translated once
 * for all of them, and a store over code by any of them is seen by all.
 *
 * <p>One hart is <i>selected</i>, and {@link #hart} always stands for that one. Its count of executed instructions,
 * its probes, gates and engine are common to all.
 *
 * <p>A hart that leaves the core with a reservation has the frame guarded, which sends every write to that frame past
 * {@link #written}. So a store cancels other harts' reservations even if it leaves the value as it was, and stores to
 * other frames pay nothing.
 */
public final class Harts {
    public static final int MAX = 8;

    private final Hart hart;
    private final Core core;
    private final Ram ram;
    private final Context[] contexts;
    private final Turns turns;
    private int selected;

    /** Harts whose turns follow from {@code seed}. Only {@code fine} turns are short enough to bring out races. */
    public Harts(int count, Ram ram, Bus bus, Platform platform, long seed, boolean fine) {
        this(count, new Hart(ram, bus, platform), ram, new Dice(seed, fine));
    }

    private Harts(int count, Hart hart, Ram ram, Dice dice) {
        if (count < 1 || count > MAX) {
            throw new IllegalArgumentException("a board has 1 to " + MAX + " harts, not " + count);
        }
        this.ram = ram;
        this.hart = hart;
        core = hart.core;
        contexts = new Context[count];
        for (int id = 0; id < count; id++) {
            contexts[id] = new Context(core, id);
        }
        turns = new Turns(this, core, ram, dice);
        if (count > 1) {
            contexts[0].enter(core);
            ram.observeGuarded(this::written);
        }
    }

    /** A hart that has its board to itself. */
    public static Harts of(Hart only, Ram ram) {
        return new Harts(1, only, ram, new Dice(0, false));
    }

    public int count() {
        return contexts.length;
    }

    /** The selected hart, whichever that is at the time of each call. */
    public Hart hart() {
        return hart;
    }

    public int selected() {
        return selected;
    }

    /** Between runs: gives the core to another hart. */
    public void select(int id) {
        if (id != selected) {
            guard(contexts[selected].reservation);
            contexts[selected].leave(core);
            selected = id;
            contexts[id].enter(core);
        }
    }

    /** Selects a hart for as long as {@code question} takes. Firmware or a probe may do that in the middle of a run. */
    public <T> T ask(int id, Function<Hart, T> question) {
        int before = selected;
        select(id);
        try {
            return question.apply(hart);
        } finally {
            select(before);
        }
    }

    /** As {@link #ask}, with no answer. */
    public void visit(int id, Consumer<Hart> action) {
        ask(id, visited -> {
            action.accept(visited);
            return visited;
        });
    }

    /**
     * Lets the harts take turns until {@link Hart#executed} reaches {@code limit}, or none is {@link #awake}, or the
     * run of one ends as {@link Hart#run} says. Where this returns has no effect on the order of turns.
     */
    public void run(long limit) {
        turns.run(limit);
    }

    void runSelected(long limit) {
        Runnable resume = contexts[selected].onWaking;
        if (resume != null) {
            contexts[selected].onWaking = null;
            resume.run();
        }
        hart.run(limit);
    }

    /** For firmware: keeps a hart from running, or lets it run again. */
    public void setStopped(int id, boolean stopped) {
        contexts[id].stopped = stopped;
        hart.endRun();
    }

    /** For firmware: holds the selected hart until an interrupt is pending, and then runs {@code onWaking} on it. */
    public void suspend(Runnable onWaking) {
        contexts[selected].onWaking = onWaking;
        hart.endRun();
    }

    // These are asked of every hart at every turn, and so do not select it.

    public boolean isStopped(int id) {
        return contexts[id].stopped;
    }

    public boolean isSuspended(int id) {
        return contexts[id].onWaking != null;
    }

    /** Whether the hart has been found to spin, and so leaves its turns to the others. */
    public boolean isSpinning(int id) {
        return turns.isResting(id);
    }

    /** See {@link Hart#isWaiting}. */
    public boolean isWaiting(int id) {
        return id == selected ? hart.isWaiting() : contexts[id].isWaiting();
    }

    /** The mask of the harts that would execute an instruction if they had the core. */
    public int awake() {
        int awake = 0;
        for (int id = 0; id < contexts.length; id++) {
            if (!isStopped(id) && (isSuspended(id) ? interrupts(id) != 0 : !isWaiting(id))) {
                awake |= 1 << id;
            }
        }
        return awake;
    }

    /** The interrupts that are pending and individually enabled, which are those that end a {@code wfi}. */
    long interrupts(int id) {
        return csrs(id).pendingInterrupts();
    }

    /** See {@link Hart#timerDeadline}. */
    public long timerDeadline(int id) {
        return csrs(id).timerDeadline();
    }

    /** Compares a hart's {@code stimecmp} with the time, as the start of its run does. */
    public void pollTimer(int id) {
        csrs(id).pollTimer();
    }

    /** Drives bit {@code cause} of a hart's {@code mip}. If that matters to another hart, the run in progress ends. */
    public void setInterruptLine(int id, int cause, boolean level) {
        if (id == selected) {
            hart.setInterruptLine(cause, level);
            return;
        }
        long before = interrupts(id);
        contexts[id].csrs.setLine(cause, level);
        if (interrupts(id) != before) {
            hart.endRun();
        }
    }

    private Csrs csrs(int id) {
        return id == selected ? core.csrs : contexts[id].csrs;
    }

    private void guard(Reservation reservation) {
        if (reservation.size == 0) {
            return;
        }
        long physical = core.mmu.peek(reservation.address, core.csrs.dataPrivilege());
        if (!ram.contains(physical, reservation.size)) {
            reservation.cancel();
            return;
        }
        reservation.offsetInRam = physical - Ram.BASE;
        if (ram.markGuarded((int) (reservation.offsetInRam >> Ram.PAGE_SHIFT), true)) {
            core.tlbs.protectCode();
        }
    }

    /** A guard outlives its reservations until the next write, since the same hart is likely to need it again. */
    private void written(int frame, int offset, int length) {
        boolean stillNeeded = turns.written(frame);
        for (int id = 0; id < contexts.length; id++) {
            Reservation reservation = contexts[id].reservation;
            if (id == selected || reservation.size == 0 || reservation.offsetInRam >> Ram.PAGE_SHIFT != frame) {
                continue;
            }
            int start = Core.offsetInPage(reservation.offsetInRam);
            if (start < offset + length && offset < start + reservation.size) {
                reservation.cancel();
            } else {
                stillNeeded = true;
            }
        }
        ram.markGuarded(frame, stillNeeded);
    }
}
