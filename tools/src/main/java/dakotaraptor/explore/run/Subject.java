package dakotaraptor.explore.run;

import dakotaraptor.linux.LinuxOptions;
import dakotaraptor.vm.device.Disk;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The program under test, and all that its runs have in common.
 *
 * @param disk holds the program, and is only ever read
 * @param argv its arguments, of which the first is its name on the disk
 * @param memory the size of the guest's RAM
 * @param races whether a data race fails a run
 * @param linux also holds the program if the disk does not
 * @param inspection if there is one, it is also for that to say when a race fails a run
 */
public record Subject(
        Disk disk,
        List<String> argv,
        long memory,
        Input input,
        boolean races,
        Rules rules,
        @Nullable Inspection inspection,
        LinuxOptions linux) {
    public Subject(Disk disk, List<String> argv, long memory, Input input, boolean races) {
        this(disk, argv, memory, input, races, Rules.USUAL, null, LinuxOptions.DEFAULT);
    }
}
