package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EAGAIN;
import static dakotaraptor.linux.file.Flags.O_NONBLOCK;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.fs.File;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Step;

/**
 * One of the kernel's open files as Linux sees it. The offset and the flags that can change are the file's, so every
 * descriptor of it shares them, in programs of both kinds.
 *
 * @param access the flags of {@code open} that say whether it reads and writes
 */
record Opened(File file, Node node, int access) {
    boolean reads() {
        return Flags.reads(access);
    }

    boolean writes() {
        return Flags.writes(access);
    }

    boolean has(int flag) {
        return ((file.status | access) & flag) != 0;
    }

    /** What a transfer does when it cannot go on yet. */
    Step await(Blocker change, Transfer transfer, Step.Continuation again) throws Failure {
        return has(O_NONBLOCK) ? transfer.cutShort(EAGAIN.failure("it would have to wait")) : Step.block(change, again);
    }
}
