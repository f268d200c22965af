package dakotaraptor.view;

import static dakotaraptor.inspect.model.WalkedSpace.hex;

import dakotaraptor.inspect.model.AddressMap;
import dakotaraptor.inspect.model.Region;
import dakotaraptor.inspect.model.WalkedSpace;
import dakotaraptor.os.mm.MemorySet;
import dakotaraptor.os.mm.PageTableEntry;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Reads a machine that stands at some moment, and changes nothing in it. */
record Pictures(Playback playback) {
    /** In place of a PID: the kernel's address space, or whichever process ran last. */
    static final int NO_PROCESS = -1;

    /** Everything, with the address space of process {@code pid} if that has one now. */
    State state(int pid) {
        Cast cast = playback.cast();
        ProcessControlBlock process = shownProcess(pid);
        return new State(
                playback.now(),
                playback.machine().nanos(),
                new HartPicture(playback).take(),
                new TaskPicture(playback).take(),
                process == null ? null : space(process.pid(), AddressMap.of(process), cast.placesIn(process)),
                space(NO_PROCESS, AddressMap.ofKernel(playback.kernel()), cast.placesInKernel()));
    }

    Lookup lookUp(int pid, long address) {
        ProcessControlBlock process = liveProcess(pid);
        if (process == null && pid != NO_PROCESS) {
            return new Lookup("process " + pid + " has no address space now", List.of(), null, "");
        }
        MemorySet space = process == null ? playback.kernel().memory().kernelSpace() : process.memorySet();
        return Lookup.of(
                new WalkedSpace(playback.machine().ram(), space.pageTable().root()), address);
    }

    /** Describes the access that the running thread is about to make, or with none its preemption. */
    Mark mark(Conflicts.@Nullable Access access) {
        Cast cast = playback.cast();
        TaskControlBlock task = playback.kernel().processor().currentTask();
        String place = cast.programOf(task.process()).placeOf(playback, task).describe();
        if (access == null) {
            return new Mark(playback.now(), cast.laneOf(task), Mark.Kind.PREEMPTION, "", place);
        }
        String memory = playback.sources()
                .of(task.process())
                .nameOf(task, access.address(), access.size())
                .name();
        Mark.Kind kind = access.writes() ? Mark.Kind.WRITE : Mark.Kind.READ;
        return new Mark(playback.now(), cast.laneOf(task), kind, memory, place);
    }

    private @Nullable ProcessControlBlock shownProcess(int pid) {
        ProcessControlBlock named = liveProcess(pid);
        ProcessControlBlock last = playback.cast().lastProcess();
        return named != null || last == null || last.isZombie() ? named : last;
    }

    private @Nullable ProcessControlBlock liveProcess(int pid) {
        return playback.kernel().processes().all().stream()
                .filter(process -> process.pid() == pid && !process.isZombie())
                .findAny()
                .orElse(null);
    }

    private State.Space space(int pid, List<Region> regions, Collection<Region> places) {
        List<State.Box> boxes = new ArrayList<>();
        for (Region region : AddressMap.withVacancies(regions, places)) {
            boxes.add(new State.Box(
                    hex(region.start()),
                    hex(region.end()),
                    region.kind().name().toLowerCase(Locale.ROOT),
                    region.name(),
                    PageTableEntry.flags(region.permission()),
                    playback.cast().laneOf(region.owner())));
        }
        return new State.Space(pid, boxes);
    }
}
