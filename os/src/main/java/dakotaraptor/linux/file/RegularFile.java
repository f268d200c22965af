package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EFBIG;
import static dakotaraptor.linux.abi.Errno.ENOSPC;
import static dakotaraptor.linux.file.Flags.O_APPEND;
import static dakotaraptor.linux.file.Flags.O_DSYNC;
import static dakotaraptor.os.mm.Layout.PAGE_SIZE;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Step;

/** A file of bytes at offsets, on the disk or in memory. */
abstract class RegularFile extends Node {
    private static final int CHUNK = 4 * PAGE_SIZE;

    RegularFile(Volume volume, long inode, int permissions) {
        super(volume, inode, Type.REGULAR, permissions);
    }

    abstract long mostBytes();

    /** Fills the start of {@code into} with bytes that lie within the file. */
    abstract void readAt(long offset, byte[] into, int count);

    /** Returns how many bytes there was room for. They lie within {@link #mostBytes}. */
    abstract int writeAt(long offset, byte[] from, int count);

    abstract void resize(long size) throws Failure;

    /** The frame that shared mappings map for a page within the file. */
    abstract long frame(long offset) throws Failure;

    /** That many more areas, or fewer, share the file's frames. */
    abstract void addMappings(int count);

    final void truncate(long size) throws Failure {
        if (size > mostBytes()) {
            throw tooLarge();
        }
        resize(size);
        modified = volume.now();
    }

    final byte[] readAll() {
        byte[] contents = new byte[(int) size()];
        readAt(0, contents, contents.length);
        return contents;
    }

    @Override
    final Step read(Opened file, Transfer to) throws Failure {
        long start = to.start(file);
        long end = start + Math.min(to.remaining(), size() - start);
        byte[] chunk = new byte[(int) Math.max(0, Math.min(end - start, CHUNK))];
        for (long at = start; at < end; at += CHUNK) {
            int count = (int) Math.min(end - at, CHUNK);
            readAt(at, chunk, count);
            to.put(chunk, 0, count);
        }
        return to.end(file, start, to.done());
    }

    @Override
    final Step write(Opened file, Transfer from) throws Failure {
        if (from.remaining() == 0) {
            return Step.OK;
        }
        long start = file.has(O_APPEND) ? size() : from.start(file);
        long wanted = Math.min(from.remaining(), mostBytes() - start);
        if (wanted <= 0) {
            throw tooLarge();
        }
        byte[] chunk = new byte[(int) Math.min(wanted, CHUNK)];
        long done = 0;
        while (done == from.done() && done < wanted) {
            int count = (int) Math.min(wanted - done, CHUNK);
            from.take(chunk, count);
            done += writeAt(start + done, chunk, count);
        }
        if (done == 0) {
            throw ENOSPC.failure("the file system is full");
        }
        modified = volume.now();
        if (file.has(O_DSYNC)) {
            sync();
        }
        return from.end(file, start, done);
    }

    @Override
    final long waitingBytes(Opened file) {
        return size() - file.file().offset;
    }

    private Failure tooLarge() {
        return EFBIG.failure("a file here has at most " + mostBytes() + " bytes");
    }
}
