package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.ENFILE;
import static dakotaraptor.linux.abi.Errno.EPIPE;
import static dakotaraptor.linux.file.Flags.POLLERR;
import static dakotaraptor.linux.file.Flags.POLLHUP;
import static dakotaraptor.linux.file.Flags.POLLIN;
import static dakotaraptor.linux.file.Flags.POLLOUT;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.Quota;
import dakotaraptor.os.fs.Pipe;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Step;
import java.util.List;
import java.util.Map;

/**
 * The kernel's pipe, with Linux's rules: a read returns what is there, and a write of up to {@link #ATOMIC_BYTES} goes
 * in whole or waits. A book's program at the other end keeps the book's rules.
 */
abstract class PipeNode extends Node {
    private static final int ATOMIC_BYTES = 4096;

    PipeNode(Volume volume, long inode, int permissions) {
        super(volume, inode, Type.FIFO, permissions);
    }

    static Pipe newPipe(Quota pipes) throws Failure {
        ENFILE.when(pipes.used() == Limits.PIPES, "too many pipes");
        return new Pipe(pipes, pipes.used() < FileLimits.LARGE_PIPES ? FileLimits.PIPE_BYTES : Limits.PIPE_BYTES);
    }

    /** The pipe of a node that is open. */
    abstract Pipe pipe();

    final Pipe.End readEnd() {
        return (Pipe.End) pipe().readEnd();
    }

    final Pipe.End writeEnd() {
        return (Pipe.End) pipe().writeEnd();
    }

    @Override
    final Step read(Opened file, Transfer to) throws Failure {
        Pipe pipe = pipe();
        if (pipe.size() == 0 && to.current() != null && !writeEnd().isClosed()) {
            return file.await(readEnd().watchers(), to, () -> read(file, to));
        }
        try {
            for (UserBuffer next = to.current(); next != null && pipe.size() > 0; next = to.current()) {
                pipe.drainTo(next);
            }
        } catch (Failure gone) {
            return to.cutShort(gone);
        }
        return Step.done(to.done());
    }

    @Override
    final Step write(Opened file, Transfer from) throws Failure {
        if (from.current() != null && readEnd().isClosed()) {
            from.foundNoReader();
            return from.cutShort(EPIPE.failure("the pipe has no reader"));
        }
        if (from.done() + from.remaining() > ATOMIC_BYTES || from.remaining() <= room()) {
            try {
                for (UserBuffer next = from.current(); next != null && room() > 0; next = from.current()) {
                    pipe().fillFrom(next);
                }
            } catch (Failure gone) {
                return from.cutShort(gone);
            }
        }
        return from.current() == null
                ? Step.done(from.done())
                : file.await(writeEnd().watchers(), from, () -> write(file, from));
    }

    @Override
    final int poll(Opened file, int wanted, List<Blocker> changes) {
        int events = 0;
        if (file.reads()) {
            changes.add(readEnd().watchers());
            events |= (pipe().size() > 0 ? POLLIN : 0) | (hasHungUp(file) ? POLLHUP : 0);
        }
        if (file.writes()) {
            changes.add(writeEnd().watchers());
            events |= (room() >= ATOMIC_BYTES ? POLLOUT : 0) | (readEnd().isClosed() ? POLLERR : 0);
        }
        return events;
    }

    boolean hasHungUp(Opened reader) {
        return writeEnd().isClosed();
    }

    @Override
    final long waitingBytes(Opened file) {
        return pipe().size();
    }

    @Override
    final boolean hasPlaces() {
        return false;
    }

    private int room() {
        return pipe().capacity() - pipe().size();
    }

    /** A pipe with no name, whose two ends are the open files. */
    static final class Nameless extends PipeNode {
        private final Pipe pipe;
        private final Map<Pipe, Long> inodes;

        /** A pipe gets its number in {@code inodes} when that is first asked for. */
        Nameless(Volume volume, Pipe pipe, Map<Pipe, Long> inodes) {
            super(volume, 0, 0600);
            this.pipe = pipe;
            this.inodes = inodes;
        }

        @Override
        Pipe pipe() {
            return pipe;
        }

        @Override
        Id id() {
            return new Id(volume.device, inodes.computeIfAbsent(pipe, unused -> volume.nextInode()));
        }

        @Override
        int links() {
            return 1;
        }
    }
}
