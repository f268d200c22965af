package dakotaraptor.cli;

import dakotaraptor.inspect.Monitor;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.debug.BareMachine;
import dakotaraptor.vm.debug.GdbServer;
import dakotaraptor.vm.firmware.BootException;
import dakotaraptor.vm.firmware.Guest;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code dakota boot}: the bare machine, in place of {@code qemu-system-riscv64 -machine virt -nographic}. */
@Command(
        name = "boot",
        description = "Boot someone else's kernel or firmware on the bare machine.",
        footer = "%nA file is ELF or raw. Without --disk the machine has no disk.")
final class BootCommand implements Callable<Integer> {
    private static final int MAX_FILE_SIZE = 1 << 30;

    @Parameters(
            arity = "0..1",
            paramLabel = "KERNEL",
            description = "Starts in supervisor mode at 0x80200000, or in machine mode if linked at 0x80000000.")
    private @Nullable Path kernel;

    @Option(
            names = "--bios",
            paramLabel = "FILE",
            description = "Firmware to start in machine mode at 0x80000000, in place of the built-in SBI.")
    private String bios = "default";

    @Option(names = "--append", paramLabel = "TEXT", description = "The kernel's command line.")
    private String commandLine = "";

    @Option(names = "--initrd", paramLabel = "FILE", description = "An initial RAM disk for the kernel.")
    private @Nullable Path initrd;

    @Option(names = "--read-only", description = "Show the guest a disk that refuses writes.")
    private boolean readOnly;

    @Mixin
    private BoardFlags boardFlags = new BoardFlags();

    @Mixin
    private DiskFlags diskFlags = new DiskFlags();

    @Mixin
    private MachineFlags machineFlags = new MachineFlags();

    @Mixin
    private SessionFlags sessionFlags = new SessionFlags();

    @Override
    public Integer call() {
        sessionFlags.startTimeout();
        try {
            boardFlags.check();
            Guest guest = guest().withCommandLine(commandLine);
            if (initrd != null) {
                guest = guest.withInitrd(read(initrd));
            }
            guest.checkFits(machineFlags.memory());
            try (OpenDisk disk = openDisk();
                    ConsoleSession session = sessionFlags.open(false)) {
                Machine.Builder board = boardFlags.applyTo(session.connect(machineFlags.builder()));
                if (disk != null) {
                    board.disk(disk.disk());
                }
                Halt halt = run(session, board.boot(guest));
                if (disk != null) {
                    disk.flush();
                }
                return session.exit(ConsoleSession.status(halt));
            }
        } catch (BootException e) {
            throw new CommandFailure(String.valueOf(e.getMessage()));
        }
    }

    private static Halt run(ConsoleSession session, Machine machine) {
        UnaryOperator<String> monitor = session.useMonitor(() -> new Monitor(machine));
        GdbServer gdb = session.gdb();
        if (gdb != null) {
            gdb.serve(machine, BareMachine.of(machine.harts(), monitor));
        }
        return session.run(machine);
    }

    /** The names "default" and "none" mean for {@code --bios} what they mean to QEMU. */
    private Guest guest() throws BootException {
        if (!bios.equals("default") && !bios.equals("none")) {
            Guest.File firmware = read(Path.of(bios));
            return kernel == null ? Guest.firmware(firmware) : Guest.firmware(firmware, read(kernel));
        }
        if (kernel == null) {
            throw new CommandFailure("nothing to boot: name a KERNEL, or firmware with --bios");
        }
        return bios.equals("none") ? Guest.firmware(read(kernel)) : Guest.kernel(read(kernel));
    }

    private @Nullable OpenDisk openDisk() {
        if (!diskFlags.namesImage()) {
            return null;
        }
        return readOnly ? diskFlags.openReadOnly() : diskFlags.open();
    }

    private static Guest.File read(Path path) {
        try (InputStream in = Files.newInputStream(path)) {
            byte[] bytes = Files.size(path) > MAX_FILE_SIZE ? new byte[0] : in.readNBytes(MAX_FILE_SIZE);
            if (in.read() >= 0) {
                throw new CommandFailure(path + ": larger than " + SizeConverter.format(MAX_FILE_SIZE));
            }
            return new Guest.File(path.toString(), bytes);
        } catch (IOException e) {
            throw new CommandFailure(path, e);
        }
    }
}
