package dakotaraptor.os.syscall;

import dakotaraptor.easyfs.FileName;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.Quota;
import dakotaraptor.os.fs.Console;
import dakotaraptor.os.fs.FdTable;
import dakotaraptor.os.fs.File;
import dakotaraptor.os.fs.FileSystem;
import dakotaraptor.os.fs.OpenFlags;
import dakotaraptor.os.fs.Pipe;
import dakotaraptor.os.fs.Stdin;
import dakotaraptor.os.fs.Stdout;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.ProcessTree;
import dakotaraptor.os.task.TaskControlBlock;

/** The calls on files and descriptors. */
final class FsSyscalls {
    private final FileSystem fileSystem;
    private final Quota pipes;
    private final Console console;
    private final ProcessTree tree;

    FsSyscalls(FileSystem fileSystem, Quota pipes, Console console, ProcessTree tree) {
        this.fileSystem = fileSystem;
        this.pipes = pipes;
        this.console = console;
        this.tree = tree;
    }

    static FileName path(ProcessControlBlock process, long address) throws Failure {
        return FileSystem.name(process.memorySet().user().readString(address, Limits.PATH_BYTES));
    }

    Step open(ProcessControlBlock process, long path, long flags) throws Failure {
        int fd = process.fdTable().lowestFree(0);
        process.fdTable().put(fd, fileSystem.open(path(process, path), OpenFlags.of(flags)));
        return Step.done(fd);
    }

    Step close(ProcessControlBlock process, long fd) throws Failure {
        try (File file = process.fdTable().take(fd)) {
            file.sync();
        }
        return Step.OK;
    }

    Step dup(ProcessControlBlock process, long fd) throws Failure {
        FdTable table = process.fdTable();
        int copy = table.lowestFree(0);
        table.put(copy, table.get(fd).share());
        return Step.done(copy);
    }

    Step pipe(ProcessControlBlock process, long fds) throws Failure {
        FdTable table = process.fdTable();
        int readFd = table.lowestFree(0);
        int writeFd = table.lowestFree(readFd + 1);
        UserBuffer result = process.memorySet().user().destination(fds, 2 * Long.BYTES);
        Pipe pipe = new Pipe(pipes);
        // Nothing fails from here on.
        table.put(readFd, pipe.readEnd());
        table.put(writeFd, pipe.writeEnd());
        byte[] pair = new byte[2 * Long.BYTES];
        UserMemory.fields(pair).putLong(readFd).putLong(writeFd);
        result.put(pair, 0, pair.length);
        return Step.OK;
    }

    Step read(TaskControlBlock task, long fd, long address, long length) throws Failure {
        ProcessControlBlock process = task.process();
        File file = task.useFile(process.fdTable().get(fd));
        UserBuffer buffer = process.memorySet().user().destination(address, length);
        Step step = file.read(buffer);
        if (file instanceof Stdin && length > 0 && tree.isShell(process)) {
            return step.andThen(count -> count > 0 ? Step.done(count) : endOfScript(process, buffer));
        }
        return step;
    }

    /** A shell has run out of piped input. The book's shell knows nothing of an end, so the kernel acts for it. */
    private Step endOfScript(ProcessControlBlock shell, UserBuffer buffer) throws Failure {
        if (console.finishLastLine(buffer)) {
            return Step.done(buffer.done());
        }
        tree.endShell(shell);
        return Step.yieldThen(() -> Step.OK);
    }

    Step write(TaskControlBlock task, long fd, long address, long length) throws Failure {
        ProcessControlBlock process = task.process();
        File file = task.useFile(process.fdTable().get(fd));
        return file.write(process.memorySet().user().source(address, length));
    }

    Step unlink(ProcessControlBlock process, long path) throws Failure {
        fileSystem.unlink(path(process, path));
        return Step.OK;
    }

    Step isatty(ProcessControlBlock process, long fd) throws Failure {
        File file = process.fdTable().get(fd);
        return Step.done((file instanceof Stdin || file instanceof Stdout) && console.isTyped() ? 1 : 0);
    }
}
