package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Run;
import dakotaraptor.explore.run.Runner;
import dakotaraptor.explore.run.Subject;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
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

    /** How long a machine gets to stop once it has been told to. */
    private static final Duration GRACE = Duration.ofSeconds(4);

    private final Set<Thread> busy = ConcurrentHashMap.newKeySet();
    private final List<Runner> runners = new ArrayList<>();
    private final ExecutorService threads;

    Workers(Subject subject, int count) {
        while (runners.size() < count) {
            runners.add(new Runner(subject));
        }
        threads = Executors.newFixedThreadPool(count, work -> {
            Thread thread = new Thread(work, "explorer");
            thread.setDaemon(true);
            return thread;
        });
    }

    /** One of the runners, for use between rounds. */
    Runner runner() {
        return runners.get(0);
    }

    /**
     * Returns the runs of the first jobs: up to the first that is {@code decisive}, or as many as were begun by the
     * {@code deadline}, which is on the scale of {@link System#nanoTime}.
     *
     * @throws NoAnswerException if a run cannot be stopped then
     */
    List<Run> run(List<Function<Runner, Run>> jobs, Predicate<Run> decisive, long deadline) {
        AtomicReferenceArray<Run> runs = new AtomicReferenceArray<>(jobs.size());
        AtomicInteger next = new AtomicInteger();
        List<CompletableFuture<?>> shifts = new ArrayList<>();
        for (Runner runner : runners) {
            Runnable shift = () -> {
                busy.add(Thread.currentThread());
                for (int job = next.getAndIncrement(); job < jobs.size(); job = next.getAndIncrement()) {
                    runs.set(job, jobs.get(job).apply(runner));
                    if (decisive.test(runs.get(job))) {
                        next.set(jobs.size());
                    }
                }
                busy.remove(Thread.currentThread());
            };
            shifts.add(CompletableFuture.runAsync(shift, threads));
        }
        CompletableFuture<?> all = CompletableFuture.allOf(shifts.toArray(CompletableFuture[]::new));
        long patience = GRACE.toMillis() / WATCH_MILLIS;
        while (!endsSoon(all)) {
            if (System.nanoTime() - deadline > 0) {
                next.set(jobs.size());
                runners.forEach(Runner::abandon);
                Optional<Thread> stuck =
                        patience-- > 0 ? Optional.empty() : busy.stream().findAny();
                if (stuck.isPresent()) {
                    throw new NoAnswerException(stuck.get());
                }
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
