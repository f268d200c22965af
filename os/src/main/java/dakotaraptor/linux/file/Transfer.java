package dakotaraptor.linux.file;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Step;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The buffers of one read or write, how far it has come, and where in the file it takes place. */
final class Transfer {
    /** A transfer that uses the open file's offset, and moves it. */
    static final long HERE = -1;

    private final List<UserBuffer> buffers;
    private final long place;
    private final Runnable brokenPipe;
    private final long length;
    private int first;

    /** {@code brokenPipe} runs when the transfer finds that nobody will ever read it. */
    Transfer(List<UserBuffer> buffers, long place, Runnable brokenPipe) {
        this.buffers = buffers;
        this.place = place;
        this.brokenPipe = brokenPipe;
        this.length = remaining();
    }

    /** The transfer of a book's program, which has inherited the file. */
    static Transfer of(UserBuffer buffer) {
        return new Transfer(List.of(buffer), HERE, () -> {});
    }

    long remaining() {
        long remaining = 0;
        for (int i = first; i < buffers.size(); i++) {
            remaining += buffers.get(i).remainingUpTo(Integer.MAX_VALUE);
        }
        return remaining;
    }

    long done() {
        return length - remaining();
    }

    /** The buffer that the next byte belongs to, or null at the end. */
    @Nullable
    UserBuffer current() {
        while (first < buffers.size() && buffers.get(first).isComplete()) {
            first++;
        }
        return first < buffers.size() ? buffers.get(first) : null;
    }

    /** Copies the next bytes from the program. */
    void take(byte[] into, int count) throws Failure {
        for (int at = 0; at < count; ) {
            UserBuffer buffer = Objects.requireNonNull(current());
            int part = buffer.remainingUpTo(count - at);
            buffer.take(into, at, part);
            at += part;
        }
    }

    /** Copies the next bytes to the program. */
    void put(byte[] from, int start, int count) throws Failure {
        for (int at = 0; at < count; ) {
            UserBuffer buffer = Objects.requireNonNull(current());
            int part = buffer.remainingUpTo(count - at);
            buffer.put(from, start + at, part);
            at += part;
        }
    }

    /** The offset at which it begins. */
    long start(Opened file) {
        return place == HERE ? file.file().offset : place;
    }

    /** The result, now that {@code count} bytes from {@code start} on have been transferred. */
    Step end(Opened file, long start, long count) {
        if (place == HERE) {
            file.file().offset = start + count;
        }
        return Step.done(count);
    }

    /** A transfer that cannot go on returns what it has moved, and fails only if that is nothing. */
    Step cutShort(Failure why) throws Failure {
        if (done() == 0 || why.kind() == Failure.Kind.STARVED) {
            throw why;
        }
        return Step.done(done());
    }

    void foundNoReader() {
        brokenPipe.run();
    }
}
