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
    private int selected;

    public Harts(int count, Ram ram, Bus bus, Platform platform) {
        if (count < 1 || count > MAX) {
            throw new IllegalArgumentException("a board has 1 to " + MAX + " harts, not " + count);
        }
        this.ram = ram;
        hart = new Hart(ram, bus, platform);
        core = hart.core;
        contexts = new Context[count];
        for (int id = 0; id < count; id++) {
            contexts[id] = new Context(core, id);
        }
        contexts[0].enter(core);
        if (count > 1) {
            ram.observeGuarded(this::written);
        }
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

    // These are asked of every hart at every turn, and so do not select it.

    /** See {@link Hart#isWaiting}. */
    public boolean isWaiting(int id) {
        return id == selected ? hart.isWaiting() : contexts[id].isWaiting();
    }

    /** Whether an interrupt is pending and individually enabled, which is what ends a {@code wfi}. */
    public boolean hasInterrupt(int id) {
        return csrs(id).pendingInterrupts() != 0;
    }

    /** See {@link Hart#timerDeadline}. */
    public long timerDeadline(int id) {
        return csrs(id).timerDeadline();
    }

    /** Compares a hart's {@code stimecmp} with the time, as the start of its run does. */
    public void pollTimer(int id) {
        csrs(id).pollTimer();
    }

    /** Drives bit {@code cause} of a hart's {@code mip}. If that interrupts another hart, the run in progress ends. */
    public void setInterruptLine(int id, int cause, boolean level) {
        if (id == selected) {
            hart.setInterruptLine(cause, level);
            return;
        }
        contexts[id].csrs.setLine(cause, level);
        if (level && hasInterrupt(id)) {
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
        boolean stillNeeded = false;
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
