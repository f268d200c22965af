package dakotaraptor.view;

import dakotaraptor.inspect.model.AddressMap;
import dakotaraptor.inspect.model.Region;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.elf.ElfFile;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the page needs of one machine's past, and the kernel has no reason to remember: the order in which tasks came,
 * which file each process runs, and where stacks and trap contexts once lay. Every machine of a run has the same.
 */
final class Cast implements KernelEvents {
    private final Shelf shelf;
    private final Map<TaskControlBlock, Integer> numbers = new HashMap<>();
    private final List<Timeline.Lane> lanes = new ArrayList<>();
    private final Map<ProcessControlBlock, Program> programs = new HashMap<>();
    private final Map<ProcessControlBlock, Map<Long, Region>> userPlaces = new HashMap<>();
    private final Map<Long, Region> kernelPlaces = new HashMap<>();
    private @Nullable TaskControlBlock lastToRun;
    private @Nullable ProcessControlBlock lastProcess;

    Cast(Shelf shelf) {
        this.shelf = shelf;
    }

    int laneOf(@Nullable TaskControlBlock task) {
        return numbers.getOrDefault(task, Event.NOBODY);
    }

    Shelf shelf() {
        return shelf;
    }

    List<Timeline.Lane> lanes() {
        return lanes;
    }

    Program programOf(ProcessControlBlock process) {
        return Objects.requireNonNull(programs.get(process));
    }

    /** The task that has the processor, or had it last. */
    @Nullable
    TaskControlBlock lastToRun() {
        return lastToRun;
    }

    /** The process that ran last, or before any has, the first. */
    @Nullable
    ProcessControlBlock lastProcess() {
        return lastProcess;
    }

    /** Every place that a thread has had in the present address space of the process. */
    Collection<Region> placesIn(ProcessControlBlock process) {
        return userPlaces.getOrDefault(process, Map.of()).values();
    }

    Collection<Region> placesInKernel() {
        return kernelPlaces.values();
    }

    @Override
    public void programLoaded(ProcessControlBlock process, ElfFile elf) {
        programs.put(process, shelf.program(process.name(), elf));
        userPlaces.remove(process);
        int lane = laneOf(process.mainThread());
        if (lane != Event.NOBODY) {
            lanes.set(lane, new Timeline.Lane(process.pid(), 0, process.name()));
        }
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        numbers.put(task, lanes.size());
        lanes.add(new Timeline.Lane(task.isKernelThread() ? -1 : task.process().pid(), task.tid(), task.name()));
        Region stack = AddressMap.placeOfKernelStack(task);
        kernelPlaces.put(stack.start(), stack);
        if (task.isKernelThread()) {
            return;
        }
        ProcessControlBlock process = task.process();
        if (creator != null) {
            programs.put(process, programOf(creator.process()));
        } else {
            lastProcess = process;
        }
        Map<Long, Region> places = userPlaces.computeIfAbsent(process, unused -> new HashMap<>());
        AddressMap.placesOf(task).forEach(place -> places.put(place.start(), place));
    }

    @Override
    public void switchedIn(TaskControlBlock task) {
        lastToRun = task;
        lastProcess = task.isKernelThread() ? lastProcess : task.process();
    }
}
