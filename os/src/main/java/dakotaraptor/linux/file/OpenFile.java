package dakotaraptor.linux.file;

import static dakotaraptor.linux.file.Flags.O_ACCMODE;
import static dakotaraptor.linux.file.Flags.O_APPEND;
import static dakotaraptor.linux.file.Flags.O_DIRECTORY;
import static dakotaraptor.linux.file.Flags.O_DSYNC;
import static dakotaraptor.linux.file.Flags.O_LARGEFILE;
import static dakotaraptor.linux.file.Flags.O_NOFOLLOW;
import static dakotaraptor.linux.file.Flags.O_NONBLOCK;
import static dakotaraptor.linux.file.Flags.O_PATH;
import static dakotaraptor.linux.file.Flags.O_SYNC;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Resource;
import dakotaraptor.os.base.Undo;
import dakotaraptor.os.fs.File;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Step;

/** What {@code openat} makes. A book's program that inherits one reads and writes it as Linux would. */
final class OpenFile extends File {
    private static final int STATUS = O_APPEND | O_NONBLOCK | O_DSYNC | O_SYNC | O_DIRECTORY | O_NOFOLLOW;

    final Opened opened;

    /** How many writers a FIFO had had before, if it had none when this was opened. */
    int writersBefore = -1;

    private final Resource held;
    private final FileTree tree;

    OpenFile(FileTree tree, Node node, int flags) throws Failure {
        tree.openFiles.take();
        try (Undo undo = new Undo()) {
            undo.track(() -> tree.openFiles.giveBack(1));
            this.held = undo.commit(node.open(flags));
        }
        this.tree = tree;
        this.opened = new Opened(this, node, flags & (O_ACCMODE | O_PATH));
        this.status = (flags & STATUS) | O_LARGEFILE;
    }

    @Override
    public Step read(UserBuffer buffer) throws Failure {
        return opened.reads() ? opened.node().read(opened, Transfer.of(buffer)) : super.read(buffer);
    }

    @Override
    public Step write(UserBuffer buffer) throws Failure {
        return opened.writes() ? opened.node().write(opened, Transfer.of(buffer)) : super.write(buffer);
    }

    @Override
    public void sync() throws Failure {
        if (opened.writes() && opened.node() instanceof DiskFile file) {
            file.sync();
        }
    }

    @Override
    protected void drop() {
        tree.locks.releaseAll(this, opened.node().id());
        held.close();
        tree.openFiles.giveBack(1);
    }
}
