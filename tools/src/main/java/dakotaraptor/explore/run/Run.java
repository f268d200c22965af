package dakotaraptor.explore.run;

import dakotaraptor.explore.schedule.Schedule;
import java.util.List;
import java.util.Set;

/**
 * What came of one run.
 *
 * @param schedule what repeats it
 * @param preemptedAt the steps at which it stopped a thread that could have gone on
 * @param discovered the memory that turned out to be shared, beyond what was known
 * @param threads how many there were, in all processes
 * @param notices a line for each limit that the race detector reached
 * @param remarks what the subject's inspection said
 * @param variations those that it took
 */
public record Run(
        Verdict verdict,
        Schedule schedule,
        List<Long> preemptedAt,
        Profile profile,
        SharedMemory discovered,
        long instructions,
        int threads,
        List<String> notices,
        List<Remark> remarks,
        Set<Variation> variations) {
    /** A run with no remarks or variations. */
    public Run(
            Verdict verdict,
            Schedule schedule,
            List<Long> preemptedAt,
            Profile profile,
            SharedMemory discovered,
            long instructions,
            int threads,
            List<String> notices) {
        this(verdict, schedule, preemptedAt, profile, discovered, instructions, threads, notices, List.of(), Set.of());
    }

    public int preemptions() {
        return preemptedAt.size();
    }

    /** Whether this run takes less explaining than {@code other}. */
    public boolean isSimplerThan(Run other) {
        if (variations.size() != other.variations.size()) {
            return variations.size() < other.variations.size();
        }
        return preemptions() != other.preemptions()
                ? preemptions() < other.preemptions()
                : schedule.size() < other.schedule.size();
    }
}
