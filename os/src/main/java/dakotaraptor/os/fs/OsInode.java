package dakotaraptor.os.fs;

import dakotaraptor.easyfs.Inode;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Step;

/** An open file of easy-fs: the inode, what may be done with it, and the offset. */
public final class OsInode extends File {
    private static final int CHUNK = 4 * Layout.PAGE_SIZE;

    private final FileSystem fileSystem;
    private final Inode inode;
    private final OpenFlags flags;

    OsInode(FileSystem fileSystem, Inode inode, OpenFlags flags) {
        this.fileSystem = fileSystem;
        this.inode = inode;
        this.flags = flags;
    }

    public Inode inode() {
        return inode;
    }

    public OpenFlags flags() {
        return flags;
    }

    @Override
    public Step read(UserBuffer buffer) throws Failure {
        if (!flags.readable()) {
            return super.read(buffer);
        }
        byte[] chunk = new byte[buffer.remainingUpTo(CHUNK)];
        while (!buffer.isComplete()) {
            int count = inode.readAt(position(), chunk, 0, buffer.remainingUpTo(CHUNK));
            if (count == 0) {
                break;
            }
            buffer.put(chunk, 0, count);
            offset += count;
        }
        return Step.done(buffer.done());
    }

    @Override
    public Step write(UserBuffer buffer) throws Failure {
        if (!flags.writable()) {
            return super.write(buffer);
        }
        long start = offset;
        byte[] chunk = new byte[buffer.remainingUpTo(CHUNK)];
        while (!buffer.isComplete()) {
            int count = buffer.remainingUpTo(CHUNK);
            buffer.take(chunk, 0, count);
            int written = inode.writeAt(position(), chunk, 0, count);
            offset += written;
            if (written < count) {
                return cutShort(offset - start, new Failure("the disk or the file is full"));
            }
        }
        return Step.done(offset - start);
    }

    @Override
    public void sync() throws Failure {
        if (flags.writable()) {
            fileSystem.sync();
        }
    }

    @Override
    protected void drop() {
        fileSystem.closed(inode, flags);
    }

    private int position() {
        return (int) Math.min(offset, Inode.MAX_SIZE);
    }
}
