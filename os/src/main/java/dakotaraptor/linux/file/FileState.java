package dakotaraptor.linux.file;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.fs.FdTable;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** What a Linux process knows of files beside its descriptors. A child gets a copy, and it outlives {@code execve}. */
public final class FileState {
    /** Null for the root. */
    @Nullable
    Directory workingDirectory;

    /** Null for a program that was started by its name on the disk. */
    @Nullable
    String programPath;

    int umask = 0022;
    final BitSet closedAtExec = new BitSet(0);

    public FileState copy() {
        FileState copy = new FileState();
        copy.workingDirectory = workingDirectory;
        copy.programPath = programPath;
        copy.umask = umask;
        copy.closedAtExec.or(closedAtExec);
        return copy;
    }

    /** The process goes on with another program. Closes the descriptors that are marked for that. */
    public void exec(FdTable descriptors, Program program) throws Failure {
        programPath = program.path();
        for (int fd = closedAtExec.nextSetBit(0); fd >= 0; fd = closedAtExec.nextSetBit(fd + 1)) {
            descriptors.take(fd).close();
        }
        closedAtExec.clear();
    }
}
