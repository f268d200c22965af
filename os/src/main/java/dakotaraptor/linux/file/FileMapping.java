package dakotaraptor.linux.file;

import dakotaraptor.easyfs.DamagedDiskException;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.fs.File;
import dakotaraptor.os.mm.Backing;
import java.io.UncheckedIOException;

/** What {@code mmap} of a file rests on. Each area keeps the file open. This one gives each area copies of its own. */
class FileMapping implements Backing {
    final RegularFile node;
    private final File file;

    FileMapping(File file, RegularFile node) {
        this.file = file;
        this.node = node;
    }

    @Override
    public void read(long offset, byte[] page) {
        try {
            long count = Math.min(page.length, node.size() - offset);
            if (offset >= 0 && count > 0) {
                node.readAt(offset, page, (int) count);
            }
        } catch (DamagedDiskException | UncheckedIOException unreadable) {
            // This has no way to fail, so what the disk cannot give reads as zeros.
        }
    }

    @Override
    public void retain() {
        file.share();
    }

    @Override
    public void release() {
        file.close();
    }

    /** All areas map the file's own frames. */
    static final class OfSharedPages extends FileMapping implements Backing.Shared {
        private final boolean writable;

        OfSharedPages(File file, RegularFile node, boolean writable) {
            super(file, node);
            this.writable = writable;
        }

        @Override
        public long frame(long offset) throws Failure {
            try {
                if (offset < 0 || offset >= node.size()) {
                    throw new Failure("the page lies beyond the end of its file");
                }
                return node.frame(offset);
            } catch (DamagedDiskException | UncheckedIOException unreadable) {
                throw new Failure(String.valueOf(unreadable.getMessage()));
            }
        }

        @Override
        public boolean isWritable() {
            return writable;
        }

        @Override
        public void retain() {
            super.retain();
            node.addMappings(1);
        }

        @Override
        public void release() {
            node.addMappings(-1);
            super.release();
        }
    }
}
