package dakotaraptor.os.fs;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.Quota;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Blocker.WokenBy;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.sync.WaitQueue;

/** A pipe. As in the book, a read and a write each go on until their whole buffer is done or the other end closes. */
public final class Pipe {
    private final Quota quota;
    private final RingBuffer ring;
    private final WaitQueue readers = new WaitQueue(WokenBy.PIPE, () -> "a pipe to be written");
    private final WaitQueue writers = new WaitQueue(WokenBy.PIPE, () -> "a full pipe to be read");
    private final End readEnd = new End();
    private final End writeEnd = new End();

    /** Makes a pipe, which counts against {@code quota} until the caller has closed both its ends. */
    public Pipe(Quota quota) throws Failure {
        quota.take();
        this.quota = quota;
        this.ring = new RingBuffer(Limits.PIPE_BYTES);
    }

    public File readEnd() {
        return readEnd;
    }

    public File writeEnd() {
        return writeEnd;
    }

    private Step read(UserBuffer buffer) throws Failure {
        if (!ring.isEmpty()) {
            writers.wakeAll();
        }
        try {
            ring.drainTo(buffer);
        } catch (Failure gone) {
            return File.cutShort(buffer.done(), gone);
        }
        if (buffer.isComplete() || writeEnd.closed) {
            return Step.done(buffer.done());
        }
        return Step.block(readers, () -> read(buffer));
    }

    private Step write(UserBuffer buffer) throws Failure {
        if (readEnd.closed) {
            return File.cutShort(buffer.done(), new Failure("the pipe has no reader"));
        }
        if (!ring.isFull()) {
            readers.wakeAll();
        }
        try {
            ring.fillFrom(buffer);
        } catch (Failure gone) {
            return File.cutShort(buffer.done(), gone);
        }
        return buffer.isComplete() ? Step.done(buffer.done()) : Step.block(writers, () -> write(buffer));
    }

    /** One end of a pipe. */
    public final class End extends File {
        private boolean closed;

        private End() {}

        public Pipe pipe() {
            return Pipe.this;
        }

        public File otherEnd() {
            return this == readEnd ? writeEnd : readEnd;
        }

        @Override
        public Step read(UserBuffer buffer) throws Failure {
            return this == readEnd ? Pipe.this.read(buffer) : super.read(buffer);
        }

        @Override
        public Step write(UserBuffer buffer) throws Failure {
            return this == writeEnd ? Pipe.this.write(buffer) : super.write(buffer);
        }

        @Override
        void drop() {
            closed = true;
            readers.wakeAll();
            writers.wakeAll();
            if (readEnd.closed && writeEnd.closed) {
                quota.giveBack(1);
            }
        }
    }
}
