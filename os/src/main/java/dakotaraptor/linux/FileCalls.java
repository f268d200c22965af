package dakotaraptor.linux;

import dakotaraptor.linux.abi.Errno;
import dakotaraptor.linux.abi.HostProgram;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.fs.Executable;
import dakotaraptor.os.fs.File;
import dakotaraptor.os.fs.FileSystem;
import dakotaraptor.os.mm.Backing;
import dakotaraptor.os.sync.Step;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/** The calls on files, and what the other calls need of files. */
final class FileCalls {
    /** A program's file, and what its process will be called. */
    record Program(String name, Executable.Source source) {}

    private FileCalls() {}

    static Step serve(LinuxThread caller, Call call) throws Failure {
        File file = caller.task().useFile(caller.process.block().fdTable().get(caller.arg(0)));
        if (call == Call.WRITE) {
            return caller.interruptibly(
                    file.write(caller.memory().source(caller.arg(1), caller.arg(2))), caller::restart);
        }
        Step all = Step.OK;
        for (int i = 0; i < Math.min(caller.arg(2), 16); i++) {
            ByteBuffer part = caller.read(caller.arg(1) + 16L * i, 16);
            all = all.andThen(sum -> file.write(caller.memory().source(part.getLong(), part.getLong()))
                    .andThen(count -> Step.done(sum + count)));
        }
        return all;
    }

    /** What {@code mmap} maps. The area that it makes, if it does, retains the backing. */
    @SuppressWarnings("DoNotCallSuggester")
    static Backing backing(LinuxThread caller, int fd, boolean shared, boolean writable) throws Failure {
        throw Errno.ENODEV.failure("that file cannot be mapped");
    }

    /** What {@code execve} runs. */
    static Program program(LinuxThread caller, byte[] path) throws Failure {
        String name = new String(path, StandardCharsets.UTF_8).replaceFirst("^\\.?/", "");
        HostProgram host = caller.linux().options.host();
        if (host != null && host.name().equals(name)) {
            return new Program(name, host::elf);
        }
        FileSystem disk = caller.linux().kernel.resources().fileSystem();
        return new Program(name, () -> disk.readProgram(FileSystem.name(name.getBytes(StandardCharsets.UTF_8))));
    }
}
