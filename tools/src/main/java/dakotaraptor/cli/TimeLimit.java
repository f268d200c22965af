package dakotaraptor.cli;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * The seconds of {@code --timeout}, counted from when this is made. Until there is a machine to stop, a command can
 * hang where nothing interrupts it, as in opening a FIFO. So if the time runs out before {@link #endSetUp}, this ends
 * the JVM. That is safe: an image is sound after every block written to it.
 */
final class TimeLimit implements AutoCloseable {
    /** Set-up that is only slow gets this much longer, and the run that follows is stopped in the usual way. */
    private static final Duration ALLOWANCE = Duration.ofSeconds(2);

    private final long start = System.nanoTime();
    private final CountDownLatch setUp = new CountDownLatch(1);
    private final Duration limit;

    TimeLimit(Duration limit) {
        this.limit = limit;
        Thread guard = new Thread(this::guardSetUp, "time limit");
        guard.setDaemon(true);
        guard.start();
    }

    /** Leaves the rest of the time, which it returns, to the caller. */
    Duration endSetUp() {
        close();
        return limit.minusNanos(System.nanoTime() - start);
    }

    @Override
    public void close() {
        setUp.countDown();
    }

    private void guardSetUp() {
        try {
            if (!setUp.await(limit.plus(ALLOWANCE).toMillis(), TimeUnit.MILLISECONDS)) {
                System.err.println("dakota: stopped by --timeout before the machine started");
                ProcessHandle.current().descendants().forEach(ProcessHandle::destroy); // A compiler, if any.
                System.exit(ExitStatus.TIMEOUT);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
