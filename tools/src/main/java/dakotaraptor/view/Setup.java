package dakotaraptor.view;

import dakotaraptor.explore.run.Director;
import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.device.Disk;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * All that a run depends on, but for its input.
 *
 * @param title the command, as the page shows it
 * @param isShell whether it boots to the shell, whose page opens at the prompt
 * @param disk is only ever read
 * @param memory the size of the guest's RAM
 * @param boot gives fresh options for each new machine
 * @param schedule one of the explorer's to follow, in place of the kernel's scheduler
 */
public record Setup(
        String title,
        boolean isShell,
        Disk disk,
        long memory,
        Supplier<BootOptions> boot,
        @Nullable Schedule schedule) {
    /** The options for a new machine. The observer hears something only if there is a schedule. */
    BootOptions optionsFor(Machine machine, Observer observer) {
        if (schedule == null) {
            return boot.get();
        }
        Director director = Director.replaying(machine, schedule, observer);
        return director.admit(observer, director.attach(boot.get()));
    }
}
