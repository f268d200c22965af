package dakotaraptor.vm.cpu;

import dakotaraptor.vm.memory.Ram;

/**
 * Decides which of the {@link Harts} has the core. Those that have work take turns as the {@link Dice} fall, and one
 * that is alone keeps the core. A hart that {@linkplain SpinWatch spins} rests until what it waits for has changed.
 *
 * <p>The host may end a run anywhere, and that must not change the order. So {@link #plan} does nothing unless a count
 * of instructions has been reached or the set of harts with work has changed, and whatever changes that set ends the
 * run on the very instruction. Sets of harts are bit masks.
 */
final class Turns {
    private static final long NEVER = Long.MAX_VALUE;

    /** How many instructions may pass before the running hart is looked at, in case it has begun to spin. */
    private static final int LOOK_INTERVAL = 1 << 13;

    /** A rest ends in any case, since another hart may have changed the spinning code or its page table. */
    private static final int LONGEST_REST = 1 << 18;

    private final Harts harts;
    private final Core core;
    private final Dice dice;
    private final SpinWatch[] spins;

    /** For each resting hart, when its rest ends and which interrupts were pending when it began. */
    private final long[] restEnds;

    private final long[] restInterrupts;

    private int resting;

    /** The harts that had work at the latest plan. */
    private int working;

    // Counts of executed instructions: when the turn ends, and when the next plan is due within it.
    private long turnEnd;
    private long legEnd;

    Turns(Harts harts, Core core, Ram ram, Dice dice) {
        this.harts = harts;
        this.core = core;
        this.dice = dice;
        spins = new SpinWatch[harts.count()];
        for (int id = 0; id < spins.length; id++) {
            spins[id] = new SpinWatch(core, ram);
        }
        restEnds = new long[spins.length];
        restInterrupts = new long[spins.length];
    }

    /** See {@link Harts#run}. */
    void run(long limit) {
        while (plan()) {
            long before = core.executed();
            int id = harts.selected();
            harts.runSelected(Math.min(limit, legEnd));
            spins[id].ran(core.executed() - before);
            if (core.runEnded || core.executed() >= limit) {
                return;
            }
        }
    }

    boolean isResting(int id) {
        return contains(resting, id);
    }

    /** Hears of a write to a guarded frame, and returns whether a resting hart still needs the guard. */
    boolean written(int frame) {
        boolean needed = false;
        for (int id = 0; id < spins.length; id++) {
            if (isResting(id) && spins[id].touches(frame)) {
                needed = true;
                if (spins[id].hasChanged()) {
                    core.endRun();
                }
            }
        }
        return needed;
    }

    /** Selects the hart that is to run until {@link #legEnd}, or returns false if none has work. */
    private boolean plan() {
        long now = core.executed();
        int before = working;
        working = whoWorks(now);
        if (working == 0) {
            return false;
        } else if (working == before && now < legEnd) {
            return true;
        }
        if (now >= turnEnd || (working & ~before) != 0 || !contains(working, harts.selected())) {
            beginTurn(now);
        }
        while (!isAlone() && spins[harts.selected()].look()) {
            rest(harts.selected(), now);
            beginTurn(now);
        }
        SpinWatch spin = spins[harts.selected()];
        legEnd = isAlone() ? firstRestEnd() : Math.min(turnEnd, now + (spin.isFollowing() ? 1 : LOOK_INTERVAL));
        return true;
    }

    private void beginTurn(long now) {
        int others = working & ~(1 << harts.selected());
        if (others != 0) {
            harts.select(dice.pick(others));
        }
        turnEnd = isAlone() ? NEVER : now + dice.length();
    }

    private boolean isAlone() {
        return Integer.bitCount(working) == 1;
    }

    /** Ends the rests that are over. If only resting harts are awake they all go on, since time has to pass. */
    private int whoWorks(long now) {
        int awake = harts.awake();
        boolean woke = (awake & ~(working | resting)) != 0;
        for (int rest = resting; rest != 0; rest &= rest - 1) {
            int id = Integer.numberOfTrailingZeros(rest);
            if (spins[id].hasChanged() || (harts.interrupts(id) & ~restInterrupts[id]) != 0) {
                resting &= ~(1 << id);
                woke = true;
            } else if (now >= restEnds[id]) {
                resting &= ~(1 << id);
                spins[id].suspect();
            }
        }
        if ((awake & ~resting) == 0) {
            resting = 0;
        }
        if (woke && Integer.bitCount(awake & ~resting) > 1) {
            dice.woke(now);
        }
        return awake & ~resting;
    }

    private void rest(int id, long now) {
        resting |= 1 << id;
        working &= ~(1 << id);
        restEnds[id] = now + LONGEST_REST;
        restInterrupts[id] = harts.interrupts(id);
        if (spins[id].guard()) {
            core.tlbs.protectCode();
        }
    }

    private long firstRestEnd() {
        long first = NEVER;
        for (int rest = resting; rest != 0; rest &= rest - 1) {
            first = Math.min(first, restEnds[Integer.numberOfTrailingZeros(rest)]);
        }
        return first;
    }

    private static boolean contains(int set, int id) {
        return (set >> id & 1) != 0;
    }
}
