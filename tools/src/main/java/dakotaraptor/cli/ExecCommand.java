package dakotaraptor.cli;

import dakotaraptor.explore.schedule.BadTokenException;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.vm.elf.ElfFile;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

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

    @Option(
            names = "--schedule",
            paramLabel = "TOKEN",
            description = "Replay a schedule that 'dakota explore' found. It implies --clock virtual.")
    private @Nullable String token;

    @Mixin
    private ProgramWords program = new ProgramWords();

    @Override
    public Integer call() {
        runner.startTimeout();
        try (OpenDisk disk = diskFlags.open()) {
            ElfFile elf = program.install(disk, added);
            if (token != null) {
                runner.follow(program.tokens(elf).read(token));
            }
            BootOptions options = BootOptions.program(program.name(), program.argv());
            return runner.run(disk, runner.withLinux(program.linux(), options), true);
        } catch (BadTokenException e) {
            throw new CommandFailure("--schedule: " + e.getMessage());
        }
    }
}
