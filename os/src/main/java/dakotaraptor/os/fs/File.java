package dakotaraptor.os.fs;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Resource;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Step;

/**
 * An open file. Descriptors share it after {@code dup} and {@code fork}, so it counts references as the book's
 * {@code Arc} does: it is born with one, {@link #share} adds one, and {@link #close} drops one.
 */
public abstract class File implements Resource {
    /** Where the next transfer begins, in a file that has places. */
    public long offset;

    /** Flags that programs of another kind keep here. The book's calls ignore them. */
    public int status;

    private int references = 1;

    public Step read(UserBuffer buffer) throws Failure {
        throw new Failure("not open for reading");
    }

    public Step write(UserBuffer buffer) throws Failure {
        throw new Failure("not open for writing");
    }

    /** Puts what was written on the disk. */
    public void sync() throws Failure {}

    /** A reference has gone, such as that of a read which has ended or whose thread has died. */
    void released() {}

    /** The last reference has gone. */
    protected void drop() {}

    public final int references() {
        return references;
    }

    public final File share() {
        references++;
        return this;
    }

    @Override
    public final void close() {
        if (references == 0) {
            throw new IllegalStateException("a file was closed once too often");
        }
        if (--references == 0) {
            drop();
        } else {
            released();
        }
    }

    /** A transfer that cannot go on returns what it has moved, and fails only if that is nothing. */
    static Step cutShort(long moved, Failure why) throws Failure {
        if (moved == 0) {
            throw why;
        }
        return Step.done(moved);
    }
}
