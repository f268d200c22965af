package dakotaraptor.os.task;

import dakotaraptor.easyfs.FileName;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.Resource;
import dakotaraptor.os.base.Undo;
import dakotaraptor.os.fs.Executable;
import dakotaraptor.os.mm.Memory;
import dakotaraptor.os.mm.ProgramImage;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.vm.elf.ElfFile;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * A program made ready aside: a new address space with the segments, the main thread's resources, and the arguments
 * on its stack. All that can fail about starting a program fails here, while the old one is still whole.
 *
 * @param argc what {@code a0} starts as
 * @param sp where the stack pointer starts, and {@code a1}: the book's argument vector lies there
 */
public record UserProgram(Executable executable, ElfFile elf, TaskUserRes res, Abi abi, long entry, int argc, long sp)
        implements Resource {
    private static final int STACK_ALIGNMENT = 16;

    /** Loads programs. The kernel has one, which may know more kinds than the book's. */
    @FunctionalInterface
    public interface Loader {
        UserProgram load(byte[] name, List<byte[]> args) throws Failure;

        /** Frees what its programs had in common, after the last of them. */
        default void shutDown() {}
    }

    static UserProgram load(TaskResources resources, FileName name, List<byte[]> args) throws Failure {
        ElfFile elf = resources.fileSystem().readProgram(name);
        return load(resources.memory(), new Executable(resources.fileSystem(), name, elf), elf, args);
    }

    /** Loads a program of the book's kind. */
    public static UserProgram load(Memory memory, Executable executable, ElfFile elf, List<byte[]> args)
            throws Failure {
        if (elf.isPositionIndependent()) {
            throw new Failure("cannot run " + executable.name() + ": it is a static PIE; link it with -static -no-pie");
        }
        ProgramImage image = ProgramImage.fromElf(memory, elf);
        try (Undo undo = new Undo()) {
            TaskUserRes res = new TaskUserRes(undo.track(image.memorySet()), image.ustackBase(), 0).allocUserRes();
            long argv = pushArguments(res, args);
            return undo.commit(new UserProgram(executable, elf, res, Abi.BOOK, elf.entry(), args.size(), argv));
        }
    }

    /** Puts the pointers, a null and then the strings at the top of the stack, and returns where they start. */
    private static long pushArguments(TaskUserRes res, List<byte[]> args) throws Failure {
        int pointers = (args.size() + 1) * Long.BYTES;
        int size = pointers;
        for (byte[] arg : args) {
            size += arg.length + 1;
        }
        if (size > Limits.ARGUMENT_BYTES) {
            throw new Failure("the arguments take more than " + Limits.ARGUMENT_BYTES + " bytes");
        }
        long argv = (res.ustackTop() - size) & -STACK_ALIGNMENT;
        byte[] block = new byte[size];
        ByteBuffer fields = UserMemory.fields(block);
        int string = pointers;
        for (byte[] arg : args) {
            fields.putLong(argv + string).put(string, arg);
            string += arg.length + 1;
        }
        res.memorySet().user().write(argv, block);
        return argv;
    }

    @Override
    public void close() {
        res.memorySet().close();
    }
}
