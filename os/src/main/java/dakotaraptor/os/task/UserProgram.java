package dakotaraptor.os.task;

import dakotaraptor.easyfs.FileName;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.Resource;
import dakotaraptor.os.base.Undo;
import dakotaraptor.os.fs.Executable;
import dakotaraptor.os.mm.ProgramImage;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.vm.elf.ElfFile;
import java.nio.ByteBuffer;
import java.util.List;

/**
 * A program made ready aside: a new address space with the segments, the main thread's resources, and the arguments
 * on its stack. All that can fail about starting a program fails here, while the old one is still whole.
 *
 * @param argv the address of the argument vector, which is also where the stack pointer starts
 */
record UserProgram(Executable executable, ElfFile elf, TaskUserRes res, int argc, long argv) implements Resource {
    private static final int STACK_ALIGNMENT = 16;

    static UserProgram load(TaskResources resources, FileName name, List<byte[]> args) throws Failure {
        ElfFile elf = resources.fileSystem().readProgram(name);
        ProgramImage image = ProgramImage.fromElf(resources.memory(), elf);
        try (Undo undo = new Undo()) {
            TaskUserRes res = new TaskUserRes(undo.track(image.memorySet()), image.ustackBase(), 0).allocUserRes();
            long argv = pushArguments(res, args);
            Executable executable = new Executable(resources.fileSystem(), name, elf);
            return undo.commit(new UserProgram(executable, elf, res, args.size(), argv));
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
