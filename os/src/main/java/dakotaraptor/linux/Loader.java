package dakotaraptor.linux;

import static dakotaraptor.os.mm.Layout.PAGE_SIZE;
import static dakotaraptor.os.mm.PageTableEntry.R;
import static dakotaraptor.os.mm.PageTableEntry.W;
import static dakotaraptor.os.mm.PageTableEntry.X;

import dakotaraptor.linux.abi.Errno;
import dakotaraptor.linux.abi.HostProgram;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Undo;
import dakotaraptor.os.fs.Executable;
import dakotaraptor.os.fs.FileSystem;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.LazyArea;
import dakotaraptor.os.mm.MapArea;
import dakotaraptor.os.mm.MemorySet;
import dakotaraptor.os.task.TaskUserRes;
import dakotaraptor.os.task.UserProgram;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.elf.Segment;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes programs of either kind ready to run. As in the book's kernel, all that can fail about that fails here. */
final class Loader implements UserProgram.Loader {
    /** Where a static PIE goes. Its C library then relocates it. */
    private static final long PIE_BASE = 0x1000_0000;

    private final Linux linux;

    Loader(Linux linux) {
        this.linux = linux;
    }

    /** The first program, or one that a book's program asks for. */
    @Override
    public UserProgram load(byte[] name, List<byte[]> args) throws Failure {
        String text = new String(name, StandardCharsets.UTF_8);
        HostProgram host = linux.options.host();
        FileSystem disk = linux.kernel.resources().fileSystem();
        Executable.Source source =
                host != null && host.name().equals(text) ? host::elf : () -> disk.readProgram(FileSystem.name(name));
        return load(text, source, args, null, null);
    }

    @Override
    public void shutDown() {
        linux.shutDown();
    }

    /** The {@code previous} program, if it was Linux's, gives the environment and what else outlives an exec. */
    UserProgram load(
            String name,
            Executable.Source source,
            List<byte[]> args,
            @Nullable List<byte[]> environment,
            @Nullable LinuxProcess previous)
            throws Failure {
        ElfFile file = source.read();
        ProgramKind told = linux.options.kinds().get(name);
        if ((told == null ? ProgramKind.of(file) : told) == ProgramKind.BOOK) {
            return UserProgram.load(linux.kernel.memory(), new Executable(name, source, file), file, args);
        }
        ElfFile elf = placed(file);
        try (Undo undo = new Undo()) {
            MemorySet memorySet = undo.track(linux.kernel.memory().newUserSpace());
            long end = mapSegments(memorySet, elf);
            Inheritance inherited = previous == null ? new Inheritance() : previous.inheritance.copy();
            long stackBytes = inherited.stackBytes();
            int permission = new ProgramHeaders(elf).wantsExecutableStack() ? R | W | X : R | W;
            long bottom = AddressSpace.STACK_TOP - stackBytes;
            memorySet
                    .lazyAreas()
                    .map(LazyArea.zeros(MapArea.Kind.USER_STACK, bottom, AddressSpace.STACK_TOP, permission));
            memorySet.lazyAreas().map(SignalFrame.RETURN_PAGE);
            long sp = InitialStack.push(memorySet.user(), elf, name, args, environment, linux.random);
            var res = new TaskUserRes(memorySet, TaskUserRes.OWN_STACKS, 0, bottom, AddressSpace.STACK_TOP);
            res.allocUserRes();
            var process = new LinuxProcess(linux, new AddressSpace(linux, memorySet, end), inherited);
            Executable executable = new Executable(name, () -> placed(source.read()), elf);
            return undo.commit(new UserProgram(executable, elf, res, process, elf.entry(), 0, sp));
        }
    }

    private static ElfFile placed(ElfFile elf) {
        return elf.isPositionIndependent() && elf.bias() == 0 ? elf.movedBy(PIE_BASE) : elf;
    }

    /**
     * Returns where the segments end. What they have from the file is copied at once, so that no process keeps a file
     * on the JVM's heap. Of two that share a page, the later gives it its permission, as on Linux.
     */
    private long mapSegments(MemorySet space, ElfFile elf) throws Failure {
        long end = 0;
        for (Segment segment : elf.segments()) {
            long start = segment.virtualAddress();
            boolean fits = start >= PAGE_SIZE && Layout.isUserRange(start, segment.memorySize());
            Errno.ENOEXEC.when(!fits || endOf(segment) > AddressSpace.MAPPINGS_TOP, "a segment lies where none may");
            space.lazyAreas().map(LazyArea.zeros(MapArea.Kind.PROGRAM, Layout.floor(start), endOf(segment), R | W));
            end = Math.max(end, endOf(segment));
        }
        try {
            for (Segment segment : elf.segments()) {
                space.user().write(segment.virtualAddress(), elf.bytes(), segment.fileOffset(), segment.fileSize());
            }
        } catch (Failure starved) {
            throw new Failure(Failure.Kind.EXHAUSTED, starved.reason());
        }
        for (Segment segment : elf.segments()) {
            int permission =
                    (segment.readable() ? R : 0) | (segment.writable() ? R | W : 0) | (segment.executable() ? X : 0);
            space.lazyAreas().protect(Layout.floor(segment.virtualAddress()), endOf(segment), permission);
        }
        return end;
    }

    private static long endOf(Segment segment) {
        return Layout.ceil(segment.virtualAddress() + segment.memorySize());
    }
}
