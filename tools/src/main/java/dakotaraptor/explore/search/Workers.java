package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Runner;
import dakotaraptor.explore.run.Subject;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import java.util.function.Predicate;

/** Makes a round of runs on several cores, with the results that one core would have got by making them in order. */
final class Workers implements AutoCloseable {
    /** How often the waiting thread looks at the time. */
    private static final long WATCH_MILLIS = 20;

    private final List<Runner> runners = new ArrayList<>();
    private final ExecutorService threads;

    Workers(Subject subject, int count) {
        while (runners.size() < count) {
            runners.add(new Runner(subject));
        }
        threads = Executors.newFixedThreadPool(count);
    }

    /** One of the runners, for use between rounds. */
    Runner runner() {
        return runners.get(0);
    }

    /**
     * Returns the runs of the first jobs: up to the first that is {@code decisive}, or as many as were begun by the
     * {@code deadline}, which is on the scale of {@link System#nanoTime}.
     */
    List<Run> run(List<Function<Runner, Run>> jobs, Predicate<Run> decisive, long deadline) {
        AtomicReferenceArray<Run> runs = new AtomicReferenceArray<>(jobs.size());
        AtomicInteger next = new AtomicInteger();
        List<CompletableFuture<?>> shifts = new ArrayList<>();
        for (Runner runner : runners) {
            Runnable shift = () -> {
                for (int job = next.getAndIncrement(); job < jobs.size(); job = next.getAndIncrement()) {
                    runs.set(job, jobs.get(job).apply(runner));
                    if (decisive.test(runs.get(job))) {
                        next.set(jobs.size());
                    }
                }
            };
            shifts.add(CompletableFuture.runAsync(shift, threads));
        }
        CompletableFuture<?> all = CompletableFuture.allOf(shifts.toArray(CompletableFuture[]::new));
        while (!endsSoon(all)) {
            if (System.nanoTime() - deadline > 0) {
                next.set(jobs.size());
                runners.forEach(Runner::abandon);
            }
        }
        return usable(runs, decisive);
    }

    private static List<Run> usable(AtomicReferenceArray<Run> runs, Predicate<Run> decisive) {
        List<Run> usable = new ArrayList<>();
        for (int job = 0; job < runs.length() && runs.get(job) != null; job++) {
            usable.add(runs.get(job));
            if (decisive.test(runs.get(job))) {
                break;
            }
        }
        return usable;
    }

    private static boolean endsSoon(CompletableFuture<?> work) {
        try {
            return work.thenApply(unused -> true)
                    .completeOnTimeout(false, WATCH_MILLIS, TimeUnit.MILLISECONDS)
                    .join();
        } catch (CompletionException e) {
            if (e.getCause() instanceof Error error) {
                throw error;
            }
            throw e.getCause() instanceof RuntimeException cause ? cause : e;
        }
    }

    @Override
    public void close() {
        threads.shutdown();
    }
}
