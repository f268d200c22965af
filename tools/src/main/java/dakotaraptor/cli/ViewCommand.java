package dakotaraptor.cli;

import dakotaraptor.explore.schedule.BadTokenException;
import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.linux.LinuxOptions;
import dakotaraptor.os.boot.BootException;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.view.Setup;
import dakotaraptor.view.View;
import dakotaraptor.vm.board.ClockKind;
import dakotaraptor.vm.console.Console;
import dakotaraptor.vm.elf.ElfFile;
import java.io.IOException;
import java.io.InputStream;
import java.net.BindException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** {@code dakota view}. */
@Command(
        name = "view",
        description = "Show a run in the browser, forwards and backwards.",
        modelTransformer = ViewCommand.FewerFlags.class,
        footer = {
            "%nWith no PROGRAM it boots to the shell. The run has the virtual clock, and never",
            "writes to a disk image. It reads piped input, or else what is typed in the page."
        })
final class ViewCommand implements Callable<Integer> {
    private static final int HIGHEST_PORT = 65_535;

    @Option(names = "--port", paramLabel = "PORT", description = "Listen on this port (default: any that is free).")
    private int port;

    @Option(names = "--no-open", description = "Print the page's address, but start no browser.")
    private boolean noOpen;

    @Option(names = "--save", paramLabel = "FILE.html", description = "Write a page that needs no server, and exit.")
    private @Nullable Path file;

    @Option(
            names = "--schedule",
            paramLabel = "TOKEN",
            description = "Show a schedule that 'dakota explore' found, from its first preemption.")
    private @Nullable String token;

    /** Accepted so that the flags of a replay can be given to either command. */
    @Option(names = "--races", hidden = true)
    @SuppressWarnings("unused")
    private boolean races;

    @Option(names = "--clock", hidden = true)
    private ClockKind clock = ClockKind.VIRTUAL;

    @Mixin
    private DiskFlags diskFlags = new DiskFlags();

    @Mixin
    private AddedFiles added = new AddedFiles();

    @Mixin
    private MachineFlags machineFlags = new MachineFlags();

    @Mixin
    private KernelFlags kernelFlags = new KernelFlags();

    @Mixin
    private ProgramWords program = new ProgramWords();

    @Override
    public Integer call() throws IOException, InterruptedException {
        checkFlags();
        try (OpenDisk disk = diskFlags.openSnapshot()) {
            Setup setup = isShell() ? shell(disk) : oneProgram(disk);
            disk.commit();
            InputStream input = Console.pipedInput();
            if (file == null) {
                View.serve(setup, input, token == null, port, this::announce);
            } else {
                save(setup, input, file);
            }
            return 0;
        } catch (BindException e) {
            throw new CommandFailure("cannot listen on port " + port + ": " + e.getMessage());
        } catch (BootException e) {
            throw new CommandFailure(String.valueOf(e.getMessage()));
        } catch (BadTokenException e) {
            throw new CommandFailure("--schedule: " + e.getMessage());
        }
    }

    private boolean isShell() {
        return program.words().equals(List.of(""));
    }

    private void checkFlags() {
        if (clock != ClockKind.VIRTUAL) {
            throw new CommandFailure("view needs the virtual clock, so it cannot go with --clock real");
        } else if (port < 0 || port > HIGHEST_PORT) {
            throw new CommandFailure("--port must be from 0 to " + HIGHEST_PORT);
        } else if (token != null && isShell()) {
            throw new CommandFailure("--schedule needs the PROGRAM that 'dakota explore' ran");
        } else if (token != null && kernelFlags.namesScheduler()) {
            throw new CommandFailure("--schedule takes the scheduler's place, so it cannot go with --scheduler");
        } else if (file != null && !file.toString().matches("(?is).*\\.html?")) {
            // As in `view --save race.c`, where the name was forgotten.
            throw new CommandFailure(file + ": the name after --save must end in .html");
        }
    }

    private Setup shell(OpenDisk disk) {
        added.prepare(disk, List.of());
        return setup("shell", disk, () -> LinuxOptions.DEFAULT.attach(BootOptions.shell()), null);
    }

    private Setup oneProgram(OpenDisk disk) throws BadTokenException {
        ElfFile elf = program.install(disk, added);
        Schedule schedule = token == null ? null : program.tokens(elf).read(token);
        return setup(String.join(" ", program.argv()), disk, program::bootOptions, schedule);
    }

    private Setup setup(String title, OpenDisk disk, Supplier<BootOptions> boot, @Nullable Schedule schedule) {
        Supplier<BootOptions> options = () -> kernelFlags.withScheduler(boot.get());
        return new Setup(title, isShell(), disk.disk(), machineFlags.memory(), options, schedule);
    }

    private void announce(String address) {
        System.err.println("view: listening on " + address);
        if (!noOpen) {
            Browser.open(address);
        }
    }

    /** The page is written beside its place and then renamed, so a failure leaves an older one whole. */
    private static void save(Setup setup, InputStream input, Path file) throws InterruptedException {
        Path part = Path.of(file + "." + ProcessHandle.current().pid() + ".part");
        try {
            Files.delete(Files.createFile(part)); // A folder that is missing or read-only is refused before the run.
            View.Saved saved = View.save(setup, input);
            try {
                Files.move(Files.writeString(part, saved.html()), file, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(part);
            }
            if (!saved.remark().isEmpty()) {
                System.err.println("view: " + saved.remark());
            }
        } catch (IOException e) {
            throw new CommandFailure(file, e);
        }
    }

    /** Lets the command do without the flags that it could not obey. */
    static final class FewerFlags implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec command) {
            return command.remove(command.findOption("--log")).remove(command.findOption("--engine"));
        }
    }
}
