package dakotaraptor.cli;

import dakotaraptor.linux.LinuxOptions;
import dakotaraptor.os.boot.BootOptions;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code dakota run}. */
@Command(
        name = "run",
        description = "Boot to the shell.",
        footer = {
            "%nCtrl-A x quits, and Ctrl-A c opens the monitor. When piped input ends, the",
            "last command finishes and the machine powers off, unless it is listening."
        })
final class RunCommand implements Callable<Integer> {
    @Mixin
    private DiskFlags diskFlags = new DiskFlags();

    @Mixin
    private AddedFiles added = new AddedFiles();

    @Mixin
    private KernelRunner runner = new KernelRunner();

    @Override
    public Integer call() {
        runner.startTimeout();
        try (OpenDisk disk = diskFlags.open()) {
            added.prepare(disk, List.of());
            return runner.run(disk, runner.withLinux(LinuxOptions.DEFAULT, BootOptions.shell()), false);
        }
    }
}
