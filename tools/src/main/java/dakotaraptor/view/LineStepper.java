package dakotaraptor.view;

import dakotaraptor.debuginfo.Frame;
import dakotaraptor.inspect.model.KernelSymbols;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.elf.Symbol;
import org.jspecify.annotations.Nullable;

/**
 * Finds the moment at which the next or the previous source line begins, on whichever thread. From a line of the
 * program it passes over libraries and the kernel. From anywhere else it also stops where the function changes, which
 * leads through a context switch one routine at a time.
 */
record LineStepper(Replay replay) {
    /** A thread may spin in one line for ever, so a step covers at most so many instructions. */
    private static final long FURTHEST = 4_000_000;

    private static final long FIRST_LOOK_BACK = 4096;
    private static final int WIDENING = 32;

    /** Where the hart is. Two moments are in the same line if these are equal. */
    private record Place(int lane, @Nullable Object where, boolean isLine) {}

    long next(long from, long end) {
        Playback playback = replay.at(from);
        Place start = placeOf(playback);
        long limit = Math.min(end, from + FURTHEST);
        while (playback.step(limit)) {
            Place place = placeOf(playback);
            if (counts(place, start) && !place.equals(start)) {
                break;
            }
        }
        return playback.now();
    }

    long previous(long from) {
        Place start = placeOf(replay.at(from));
        for (long reach = FIRST_LOOK_BACK; ; reach *= WIDENING) {
            long earliest = Math.max(0, from - Math.min(reach, FURTHEST));
            long found = lastBeginning(earliest, from, start);
            if (found >= 0 || earliest == 0 || reach >= FURTHEST) {
                return Math.max(found, earliest);
            }
        }
    }

    /** The last moment between these two at which a line began, or -1. */
    private long lastBeginning(long earliest, long from, Place start) {
        Playback playback = replay.at(earliest);
        long found = -1;
        Place latest = null;
        do {
            Place place = placeOf(playback);
            if (counts(place, start) && !place.equals(latest)) {
                // The first line that is seen may have begun earlier, unless the run did not.
                found = latest != null || earliest == 0 ? playback.now() : found;
                latest = place;
            }
        } while (playback.step(from - 1));
        return found;
    }

    private static boolean counts(Place place, Place start) {
        return place.isLine() || !start.isLine();
    }

    private static Place placeOf(Playback playback) {
        long pc = playback.hart().pc();
        if (!playback.isInUserMode()) {
            return new Place(Event.NOBODY, KernelSymbols.ALL.at(pc), false);
        }
        TaskControlBlock task = playback.kernel().processor().currentTask();
        Program program = playback.cast().programOf(task.process());
        Frame own = program.ownLineAt(pc);
        String line = own == null ? null : own.place();
        Symbol function = line == null ? program.symbols().at(pc) : null;
        return new Place(playback.cast().laneOf(task), line == null ? function : line, line != null);
    }
}
