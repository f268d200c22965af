package dakotaraptor.explore.run;

import dakotaraptor.explore.schedule.Switch;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.isa.Reg;

/**
 * Notices when one thread waits in a loop. It spins if it comes back to a site with the same registers and sees the
 * same thing there. A loop that counts its tries looks just like work that reads a constant, so that only has its turn
 * ended, at doubling intervals.
 */
final class LoopWatch {
    /** After so many looks at the same thing, one more is not worth a choice. */
    private static final int STALE = 3;

    /** A spinner's registers are compared on each of its first looks, and from here on only now and then. */
    private static final int CLOSE_WATCH = 8;

    private static final int LONG_TURN = 256;
    private static final long MULTIPLIER = 1_000_003;

    private final long[] seen = new long[Switch.SITES];
    private final int[] repeats = new int[Switch.SITES];
    private final int[] registers = new int[Switch.SITES];

    /** The thread is about to see {@code sight} at {@code site}. Returns why it should pause. */
    Pause look(int site, long sight, Hart hart) {
        if (seen[site] != sight) {
            seen[site] = sight;
            repeats[site] = 0;
            return Pause.STEP;
        }
        int count = ++repeats[site];
        if (count < CLOSE_WATCH || count % LONG_TURN <= 1) {
            int before = registers[site];
            registers[site] = hashOfRegisters(hart);
            if (count >= STALE && registers[site] == before) {
                repeats[site] = STALE - 1;
                return Pause.SPIN;
            }
        }
        return count >= LONG_TURN && Integer.bitCount(count) == 1 ? Pause.LONG_TURN : Pause.STEP;
    }

    /** Whether the latest look at {@code site} was one of many that saw the same. */
    boolean isStale(int site) {
        return repeats[site] >= CLOSE_WATCH;
    }

    /** Whether it saw the same as the look before. */
    boolean isRepeat(int site) {
        return repeats[site] > 0;
    }

    private static int hashOfRegisters(Hart hart) {
        long hash = 0;
        for (int number = Reg.RA; number < Reg.COUNT; number++) {
            hash = hash * MULTIPLIER + hart.register(number);
        }
        return Long.hashCode(hash);
    }
}
