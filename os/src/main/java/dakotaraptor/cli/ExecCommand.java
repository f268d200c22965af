package dakotaraptor.cli;

import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code dakota exec}. */
@Command(
        name = "exec",
        description = "Run one program, with the console on standard input and output.",
        footer = {
            "%nWords after PROGRAM are its own. The exit status is the program's code modulo",
            "256, 123 for a deadlock, 124 for --timeout, or 125 if dakota itself fails."
        })
final class ExecCommand implements Callable<Integer> {
    @Mixin
    private DiskFlags diskFlags = new DiskFlags();

    @Mixin
    private AddedFiles added = new AddedFiles();

    @Mixin
    private KernelRunner runner = new KernelRunner();

    @Mixin
    private ProgramWords program = new ProgramWords();

    @Override
    public Integer call() {
        try (OpenDisk disk = diskFlags.open()) {
            program.install(disk, added);
            return runner.run(disk, program.bootOptions(), true);
        }
    }
}
