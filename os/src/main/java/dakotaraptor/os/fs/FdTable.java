package dakotaraptor.os.fs;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.Resource;
import dakotaraptor.os.base.SlotTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The file descriptors of a process. Each owns one reference to its file. */
public final class FdTable implements Resource {
    private final SlotTable<File> files = new SlotTable<>("descriptor");

    /** Descriptors 0, 1 and 2 on the console. */
    public static FdTable standard(Console console) {
        FdTable table = new FdTable();
        table.put(0, new Stdin(console));
        table.put(1, new Stdout(console, false));
        table.put(2, new Stdout(console, true));
        return table;
    }

    public File get(long fd) throws Failure {
        return files.get(fd);
    }

    public @Nullable File find(long fd) {
        return files.find(fd);
    }

    /** The lowest free descriptor from {@code first} up. Asking before opening leaves nothing to undo. */
    public int lowestFree(int first) throws Failure {
        for (int fd = first; fd < Limits.DESCRIPTORS; fd++) {
            if (files.find(fd) == null) {
                return fd;
            }
        }
        throw new Failure("too many descriptors");
    }

    /** Gives a free descriptor the caller's reference to {@code file}. */
    public void put(int fd, File file) {
        files.put(fd, file);
    }

    /** Frees a descriptor, and gives its reference to the caller. */
    public File take(long fd) throws Failure {
        File file = files.get(fd);
        files.remove((int) fd);
        return file;
    }

    /** The same files under the same numbers, for a child. */
    public FdTable duplicate() {
        FdTable copy = new FdTable();
        for (int fd = 0; fd < files.end(); fd++) {
            File file = files.find(fd);
            if (file != null) {
                copy.put(fd, file.share());
            }
        }
        return copy;
    }

    public List<File> files() {
        return files.values();
    }

    @Override
    public void close() {
        for (File file : files.values()) {
            file.close();
        }
        files.clear();
    }
}
