package dakotaraptor.view;

import dakotaraptor.view.Timeline.Status;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/**
 * Keeps a session to the one thread that runs it. That records while it can, and between slices does what
 * other threads have posted, so the page is answered long before a long run has been recorded.
 */
final class SessionThread {
    private static final int CHUNK = 4096;

    private final BlockingQueue<Consumer<Session>> tasks = new LinkedBlockingQueue<>();

    /** Released whenever the guest has used up its input, so that a pipe is not read before that. */
    private final Semaphore inputWanted = new Semaphore(0);

    void post(Consumer<Session> task) {
        tasks.add(task);
    }

    /** Records until the run has ended or the recording is full. */
    void record(Session session) throws InterruptedException {
        for (Status status = session.record(); status.canGoOn(); status = session.record()) {
            if (status == Status.WAITING) {
                if (inputWanted.availablePermits() == 0) {
                    inputWanted.release();
                }
                tasks.take().accept(session);
            }
            for (int waiting = tasks.size(); waiting > 0; waiting--) {
                tasks.take().accept(session);
            }
        }
    }

    /** Records, and goes on doing tasks until the thread is interrupted. */
    void serve(Session session) throws InterruptedException {
        record(session);
        while (true) {
            tasks.take().accept(session);
        }
    }

    /** Makes a stream the guest's input. If it turns out empty and the user {@code canType}, the input stays open. */
    void feedFrom(InputStream stream, boolean canType) {
        Thread reader = new Thread(() -> feed(stream, canType), "view's input");
        reader.setDaemon(true);
        reader.start();
    }

    private void feed(InputStream stream, boolean canType) {
        boolean staysOpen = canType;
        byte[] chunk = new byte[CHUNK];
        try {
            inputWanted.acquire();
            for (int count = stream.read(chunk); count >= 0; count = stream.read(chunk)) {
                byte[] bytes = Arrays.copyOf(chunk, count);
                staysOpen = false;
                post(session -> session.input(bytes, false));
                inputWanted.acquire();
            }
        } catch (IOException | InterruptedException e) {
            // Input that cannot be read has ended.
        }
        if (!staysOpen) {
            post(Session::endInput);
        }
    }
}
