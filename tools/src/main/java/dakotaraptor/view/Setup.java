package dakotaraptor.view;

import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.device.Disk;
import java.util.function.Function;

/**
 * All that a run depends on, but for its input.
 *
 * @param title the command, as the page shows it
 * @param isShell whether it boots to the shell, whose page opens at the prompt
 * @param disk is only ever read
 * @param memory the size of the guest's RAM
 * @param boot gives fresh options for each new machine
 */
public record Setup(String title, boolean isShell, Disk disk, long memory, Function<Machine, BootOptions> boot) {}
