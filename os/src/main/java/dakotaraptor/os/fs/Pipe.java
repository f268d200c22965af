package dakotaraptor.os.fs;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.Quota;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Blocker.WokenBy;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.sync.WaitQueue;
import dakotaraptor.os.sync.Waiter;

/**
 * A pipe. As in the book, a read and a write each go on until their whole buffer is done or the other end closes.
 *
 * <p>Bytes wake one reader, and room one writer. If that one leaves some, or is killed first, it wakes the next when it
 * lets go of its end.
 */
public final class Pipe {
    private final Quota quota;
    private final RingBuffer ring;
    private final End readEnd = new End("a pipe to be written");
    private final End writeEnd = new End("a full pipe to be read");

    /** Makes a pipe, which counts against {@code quota} until the caller has closed both its ends. */
    public Pipe(Quota quota) throws Failure {
        this(quota, Limits.PIPE_BYTES);
    }

    public Pipe(Quota quota, int capacity) throws Failure {
        quota.take();
        this.quota = quota;
        this.ring = new RingBuffer(capacity);
    }

    public File readEnd() {
        return readEnd;
    }

    public File writeEnd() {
        return writeEnd;
    }

    public int size() {
        return ring.size();
    }

    public int capacity() {
        return ring.capacity();
    }

    /** Gives a reader what there is, and does not wait. */
    public void drainTo(UserBuffer buffer) throws Failure {
        if (!ring.isEmpty()) {
            writeEnd.wakeOne();
            writeEnd.watchers.wakeAll();
        }
        ring.drainTo(buffer);
    }

    /** Takes from a writer what fits, and does not wait. */
    public void fillFrom(UserBuffer buffer) throws Failure {
        if (!ring.isFull()) {
            readEnd.wakeOne();
            readEnd.watchers.wakeAll();
        }
        ring.fillFrom(buffer);
    }

    private Step read(UserBuffer buffer) throws Failure {
        try {
            drainTo(buffer);
        } catch (Failure gone) {
            return File.cutShort(buffer.done(), gone);
        }
        if (buffer.isComplete() || writeEnd.isClosed()) {
            return Step.done(buffer.done());
        }
        return Step.block(readEnd.queueFor(buffer), () -> read(buffer));
    }

    private Step write(UserBuffer buffer) throws Failure {
        if (readEnd.isClosed()) {
            return File.cutShort(buffer.done(), new Failure("the pipe has no reader"));
        }
        try {
            fillFrom(buffer);
        } catch (Failure gone) {
            return File.cutShort(buffer.done(), gone);
        }
        return buffer.isComplete()
                ? Step.done(buffer.done())
                : Step.block(writeEnd.queueFor(buffer), () -> write(buffer));
    }

    /** The wait of a transfer that has begun, which says how far that has come. */
    private record Partway(WaitQueue queue, String verb, UserBuffer buffer) implements Blocker {
        @Override
        public void add(Waiter waiter) {
            queue.add(waiter);
        }

        @Override
        public void remove(Waiter waiter) {
            queue.remove(waiter);
        }

        @Override
        public WokenBy wokenBy() {
            return WokenBy.PIPE;
        }

        @Override
        public String describe() {
            return queue.describe() + verb + buffer.done() + " of " + buffer.length() + " bytes";
        }
    }

    /** One end of a pipe. */
    public final class End extends File {
        /** Transfers that have begun are served first, so that others do not take turns with their bytes. */
        private final WaitQueue begun;

        private final WaitQueue waiting;
        private final WaitQueue watchers;

        private End(String waitsFor) {
            begun = new WaitQueue(WokenBy.PIPE, () -> waitsFor);
            waiting = new WaitQueue(WokenBy.PIPE, () -> waitsFor);
            watchers = new WaitQueue(WokenBy.PIPE, () -> waitsFor);
        }

        public boolean isClosed() {
            return references() == 0;
        }

        /** Where a transfer waits its turn, if any byte or any room will do. It must hold this end meanwhile. */
        public WaitQueue turns() {
            return waiting;
        }

        /** Where all are woken whenever the other end transfers or closes. */
        public WaitQueue watchers() {
            return watchers;
        }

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
        void released() {
            if (this == readEnd ? !ring.isEmpty() : !ring.isFull()) {
                wakeOne();
            }
        }

        @Override
        protected void drop() {
            End other = this == readEnd ? writeEnd : readEnd;
            other.begun.wakeAll();
            other.waiting.wakeAll();
            other.watchers.wakeAll();
            if (other.isClosed()) {
                quota.giveBack(1);
            }
        }

        private Blocker queueFor(UserBuffer buffer) {
            String progress = this == readEnd ? ": it has " : ": it has written ";
            return buffer.done() > 0 ? new Partway(begun, progress, buffer) : waiting;
        }

        private void wakeOne() {
            if (begun.wakeOne() == null) {
                waiting.wakeOne();
            }
        }
    }
}
