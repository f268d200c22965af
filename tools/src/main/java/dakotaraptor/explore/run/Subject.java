package dakotaraptor.explore.run;

import dakotaraptor.vm.device.Disk;
import java.util.List;

/**
 * The program under test, and all that its runs have in common.
 *
 * @param disk holds the program, and is only ever read
 * @param argv its arguments, of which the first is its name on the disk
 * @param memory the size of the guest's RAM
 * @param races whether a data race fails a run
 */
public record Subject(Disk disk, List<String> argv, long memory, Input input, boolean races) {}
