package dakotaraptor.cli;

import dakotaraptor.os.boot.BootException;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.boot.Outcome;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import picocli.CommandLine.Mixin;

/** Assembles console, disk, machine and kernel from the flags, and runs them: the common part of run, exec and demo. */
final class KernelRunner {
    @Mixin
    private MachineFlags machineFlags = new MachineFlags();

    @Mixin
    private KernelFlags kernelFlags = new KernelFlags();

    @Mixin
    private SessionFlags sessionFlags = new SessionFlags();

    /** Returns the exit status, which is {@code statusOnQuit} after Ctrl-A x. */
    int run(OpenDisk disk, BootOptions requested, int statusOnQuit) {
        BootOptions options = kernelFlags.apply(requested);
        try (Session session = sessionFlags.open()) {
            Machine machine =
                    session.connect(machineFlags.builder()).disk(disk.disk()).build();
            Kernel kernel = Kernel.load(machine.hardware(), options);
            Halt halt = session.run(machine);
            Outcome outcome = kernel.outcome();
            if (outcome instanceof Outcome.Unfinished) {
                kernel.sync(); // It was stopped from outside, with writes perhaps still in its cache.
            }
            return halt instanceof Halt.Quit ? statusOnQuit : status(halt, outcome);
        } catch (BootException e) {
            throw new CommandFailure(String.valueOf(e.getMessage()));
        }
    }

    private static int status(Halt halt, Outcome outcome) {
        if (outcome instanceof Outcome.Failed failed) {
            throw new CommandFailure(failed.reason());
        } else if (outcome instanceof Outcome.Panicked panicked) {
            System.err.println(panicked.report());
            throw new CommandFailure("the kernel panicked");
        } else if (halt instanceof Halt.Failed || outcome instanceof Outcome.Unfinished) {
            return Session.status(halt);
        }
        return outcome instanceof Outcome.Exited exited ? exited.code() & 0xff : ExitStatus.DEADLOCK;
    }
}
