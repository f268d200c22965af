package dakotaraptor.linux.file;

import static dakotaraptor.linux.file.Flags.O_PATH;
import static dakotaraptor.linux.file.Flags.O_RDONLY;
import static dakotaraptor.linux.file.Flags.O_RDWR;
import static dakotaraptor.linux.file.Flags.O_WRONLY;

import dakotaraptor.linux.abi.Deadlines;
import dakotaraptor.linux.abi.HostProgram;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.Quota;
import dakotaraptor.os.base.Resource;
import dakotaraptor.os.fs.Console;
import dakotaraptor.os.fs.File;
import dakotaraptor.os.fs.FileSystem;
import dakotaraptor.os.fs.OsInode;
import dakotaraptor.os.fs.Pipe;
import dakotaraptor.os.fs.Stdout;
import dakotaraptor.os.mm.Memory;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskResources;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * All the files of one machine, as Linux programs see them.
 *
 * <pre>
 * /            the book's disk
 * /tmp         in memory
 * /dev         null, zero, full, random, urandom, tty, stdin, stdout, stderr and fd/
 * /dev/shm     in memory
 * /etc         passwd and group
 * /proc/self   exe and fd/
 * </pre>
 */
public final class FileTree implements Resource {
    final RootDirectory root;
    final Terminal terminal;
    final Deadlines deadlines;
    final Quota pipes;
    final Memory memory;
    final FileSystem fileSystem;
    final Quota openFiles = new Quota("open files", Limits.OPEN_FILES);
    final Locks locks = new Locks();

    private final MemoryDirectory tmp;
    private final MemoryDirectory shm;
    private final ConsoleNode tty;
    private final ConsoleNode piped;

    /** The volume of what has no path. */
    private final Volume nowhere;

    private final Map<Pipe, Long> pipeInodes = new WeakHashMap<>();

    /** {@code random} fills an array with the bytes of {@code /dev/urandom}. */
    public FileTree(
            TaskResources resources,
            Console console,
            Deadlines deadlines,
            Consumer<byte[]> random,
            @Nullable HostProgram host) {
        this.deadlines = deadlines;
        pipes = resources.pipes();
        memory = resources.memory();
        fileSystem = resources.fileSystem();
        terminal = new Terminal(console, deadlines);
        MemoryVolume.Room room = new MemoryVolume.Room(memory);
        root = new RootDirectory(new DiskVolume(1, deadlines::date, fileSystem, room));
        tmp = root.put("tmp", new MemoryDirectory(new MemoryVolume(2, deadlines::date, room), 01777));

        FixedDirectory dev = root.put("dev", new FixedDirectory(new Volume(3, deadlines::date), 0755));
        Device.addTo(dev, random);
        tty = dev.put("tty", new ConsoleNode(dev.volume, Node.Type.DEVICE, terminal));
        shm = dev.put("shm", new MemoryDirectory(new MemoryVolume(4, deadlines::date, room), 01777));
        dev.put("fd", new Descriptors(dev.volume));
        dev.put("stdin", new Symlink(dev.volume, "fd/0"));
        dev.put("stdout", new Symlink(dev.volume, "fd/1"));
        dev.put("stderr", new Symlink(dev.volume, "fd/2"));

        FixedDirectory proc = root.put("proc", new FixedDirectory(new Volume(5, deadlines::date), 0555));
        FixedDirectory self = proc.put("self", new FixedDirectory(proc.volume, 0555));
        self.put("exe", new Symlink(proc.volume, Client::programPath));
        self.put("fd", new Descriptors(proc.volume));

        FixedDirectory etc = root.put("etc", new FixedDirectory(new Volume(7, deadlines::date), 0755));
        etc.put("passwd", new FixedFile(etc.volume, "root:x:0:0::/:/user_shell\nnobody:x:65534:65534::/:\n"));
        etc.put("group", new FixedFile(etc.volume, "root:x:0:\nnogroup:x:65534:\n"));
        nowhere = new Volume(6, deadlines::date);
        piped = new ConsoleNode(nowhere, Node.Type.FIFO, terminal);
        String hostName = host == null ? "" : Client.pathOf(host.name());
        if (host != null && root.get(hostName) == null) {
            root.put(hostName, new FixedFile(nowhere, host.elf()));
        }
    }

    /** The pipe that an open file is an end of, if it is one. */
    public static @Nullable Pipe pipeOf(@Nullable File file) {
        if (file instanceof OpenFile own && own.opened.node() instanceof Fifo fifo && !own.opened.has(O_PATH)) {
            return fifo.pipe();
        }
        return file instanceof Pipe.End end ? end.pipe() : null;
    }

    /** A Linux program has ended, or is being replaced. */
    public void programStopped(ProcessControlBlock process) {
        locks.releaseAll(process);
    }

    /** Removes the files in memory. No process may be left. */
    @Override
    public void close() {
        tmp.clear();
        shm.clear();
    }

    /** How Linux sees an open file, whoever opened it. */
    Opened view(File file) {
        if (file instanceof OpenFile own) {
            return own.opened;
        } else if (file instanceof Pipe.End end) {
            Node pipe = new PipeNode.Nameless(nowhere, end.pipe(), pipeInodes);
            return new Opened(file, pipe, end == end.pipe().readEnd() ? O_RDONLY : O_WRONLY);
        } else if (file instanceof OsInode onDisk) {
            int access = !onDisk.flags().writable() ? O_RDONLY : onDisk.flags().readable() ? O_RDWR : O_WRONLY;
            return new Opened(file, root.fileOf(onDisk.inode()), access);
        } else if (file instanceof Stdout stream && stream.isDiverted()) {
            return new Opened(file, piped, O_WRONLY);
        } else if (terminal.isTyped()) {
            return new Opened(file, tty, O_RDWR);
        }
        return file instanceof Stdout ? new Opened(file, tty, O_WRONLY) : new Opened(file, piped, O_RDONLY);
    }
}
