package dakotaraptor.cli;

import dakotaraptor.os.boot.BootOptions;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code dakota demo}, which only holds its subcommands. */
@Command(name = "demo", description = "Run a demonstration.", subcommands = DemoCommand.KernelThreads.class)
final class DemoCommand {
    /** {@code dakota demo kthreads}. */
    @Command(name = "kthreads", description = "Start kernel threads, preempt them and step over a breakpoint.")
    static final class KernelThreads implements Callable<Integer> {
        @Mixin
        private KernelRunner runner = new KernelRunner();

        @Override
        public Integer call() {
            try (OpenDisk disk = OpenDisk.defaultImage()) {
                return runner.run(disk, BootOptions.kernelThreadDemo(), false);
            }
        }
    }
}
