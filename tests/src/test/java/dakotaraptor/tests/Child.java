package dakotaraptor.tests;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A process that a test talks to. Every wait has a deadline, and closing it kills it with its descendants. */
public final class Child implements AutoCloseable {
    /** Long enough for a busy machine: reaching it means a hang. */
    public static final Duration PATIENCE = Duration.ofSeconds(120);

    private final Process process;
    private final Transcript out;
    private final Transcript err;

    public Child(ProcessBuilder builder) {
        try {
            process = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        out = new Transcript(process.getInputStream());
        err = new Transcript(process.getErrorStream());
    }

    /** Runs a process to its end on the given standard input. */
    public static Result run(ProcessBuilder builder, byte[] input) {
        try (Child child = new Child(builder)) {
            new Thread(() -> child.feed(input)).start();
            return child.awaitExit();
        }
    }

    private void feed(byte[] input) {
        try (OutputStream in = process.getOutputStream()) {
            in.write(input);
        } catch (IOException e) {
            // The process ended without reading it all, which is its right.
        }
    }

    public Process process() {
        return process;
    }

    public Transcript out() {
        return out;
    }

    public Transcript err() {
        return err;
    }

    /** Writes to standard input, a byte for each character. */
    public void type(String text) {
        try {
            process.getOutputStream().write(text.getBytes(StandardCharsets.ISO_8859_1));
            process.getOutputStream().flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public void endInput() {
        feed(new byte[0]);
    }

    /** Waits for {@code SERVICE: listening on HOST:PORT} on standard error, and returns the port. */
    public int awaitPort(String service) {
        return Integer.parseInt(err.await(Pattern.compile(service + ": listening on \\S+:(\\d+)\\s"))
                .group(1));
    }

    public Result awaitExit() {
        try {
            if (!process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS)) {
                throw new AssertionError("still running, after:\n" + out + err);
            }
            return new Result(process.exitValue(), out.awaitEnd(), err.awaitEnd());
        } catch (InterruptedException e) {
            throw new AssertionError(e);
        }
    }

    @Override
    public void close() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }

    /** All that a stream has said so far, a character for each byte. Each wait goes on from where the last ended. */
    public static final class Transcript {
        private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        private int position;
        private boolean ended;

        public Transcript(InputStream stream) {
            Thread reader = new Thread(() -> record(stream));
            reader.setDaemon(true);
            reader.start();
        }

        private void record(InputStream stream) {
            byte[] buffer = new byte[8192];
            try (stream) {
                for (int count = stream.read(buffer); count >= 0; count = stream.read(buffer)) {
                    synchronized (this) {
                        bytes.write(buffer, 0, count);
                        notifyAll();
                    }
                }
            } catch (IOException e) {
                // A stream that was closed under us has ended.
            }
            synchronized (this) {
                ended = true;
                notifyAll();
            }
        }

        /** Waits for {@code text}, and returns what came since the last wait, up to and with it. */
        public synchronized String await(String text) {
            int start = position;
            await(Pattern.compile(text, Pattern.LITERAL));
            return toString().substring(start, position);
        }

        public synchronized Matcher await(Pattern pattern) {
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            while (true) {
                Matcher matcher = pattern.matcher(toString());
                if (matcher.find(position)) {
                    position = matcher.end();
                    return matcher;
                }
                if (ended || !pause(deadline)) {
                    throw new AssertionError("never saw " + pattern + " in:\n" + this);
                }
            }
        }

        /** Waits for the end of the stream, and returns all of it. */
        public synchronized String awaitEnd() {
            long deadline = System.nanoTime() + PATIENCE.toNanos();
            while (!ended) {
                if (!pause(deadline)) {
                    throw new AssertionError("no end after:\n" + this);
                }
            }
            return toString();
        }

        private boolean pause(long deadline) {
            try {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            } catch (InterruptedException e) {
                throw new AssertionError(e);
            }
            return System.nanoTime() < deadline;
        }

        @Override
        public synchronized String toString() {
            return bytes.toString(StandardCharsets.ISO_8859_1);
        }
    }
}
