package dakotaraptor.vm.device;

import java.io.File;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.OverlappingFileLockException;

/**
 * Lets an image have one writer or any number of readers, QEMU among them. The locks last until the file is closed.
 *
 * <p>QEMU takes a shared lock on byte 100 + n for each right n that it uses, and on byte 200 + n for each that it
 * denies to others. It then checks that nobody has the opposite byte. Writing is right 1.
 */
final class ImageLock {
    /** Windows has no such QEMU, and there locked bytes cannot be read, so they are moved past any image's end. */
    private static final long USES = File.separatorChar == '/' ? 100 : Long.MAX_VALUE - 300;

    private static final long DENIES = USES + 100;
    private static final int WRITING = 1;
    private static final int RIGHTS = 4;

    /** The one byte that earlier versions of this program lock as they write. */
    private static final long OURS = Long.MAX_VALUE - 1;

    /** Held by a reader while it looks for a writer, so that other readers do not take it for one. */
    private static final long LOOKING = OURS - 1;

    private ImageLock() {}

    /**
     * Returns false if someone is in the way. Threads take turns, since the host sees them all as one owner.
     *
     * @throws IOException if the host has no locks for this file
     */
    static synchronized boolean take(FileChannel file, boolean readOnly) throws IOException {
        try {
            if (readOnly) {
                return keepWritersOut(file) && hasNoWriter(file);
            }
            return file.tryLock(OURS, 1, false) != null && file.tryLock(USES, DENIES + RIGHTS - USES, false) != null;
        } catch (OverlappingFileLockException heldByThisJvm) {
            return false;
        }
    }

    private static boolean keepWritersOut(FileChannel file) throws IOException {
        try {
            return file.tryLock(OURS, 1, true) != null && file.tryLock(DENIES + WRITING, 1, true) != null;
        } catch (OverlappingFileLockException heldByThisJvm) {
            return true; // By a reader, whose lock will do, or by a writer, who is found next.
        }
    }

    /** Java can find a shared lock only by trying for an exclusive one, which a file that is read-only cannot have. */
    private static boolean hasNoWriter(FileChannel file) throws IOException {
        try {
            return isWritingFree(file, false);
        } catch (NonWritableChannelException e) {
            return isWritingFree(file, true);
        }
    }

    private static boolean isWritingFree(FileChannel file, boolean shared) throws IOException {
        FileLock turn = file.lock(LOOKING, 1, shared);
        try (turn;
                FileLock probe = file.tryLock(USES + WRITING, 1, shared)) {
            return probe != null;
        }
    }
}
