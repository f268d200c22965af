package dakotaraptor.inspect.model;

import static dakotaraptor.os.mm.Layout.PAGE_SIZE;
import static dakotaraptor.os.mm.PageTableEntry.R;
import static dakotaraptor.os.mm.PageTableEntry.U;
import static dakotaraptor.os.mm.PageTableEntry.W;
import static dakotaraptor.os.mm.PageTableEntry.X;

import dakotaraptor.inspect.model.Region.Kind;
import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.LazyArea;
import dakotaraptor.os.mm.LazyAreas;
import dakotaraptor.os.mm.MapArea;
import dakotaraptor.os.mm.PageTableEntry;
import dakotaraptor.os.task.KernelStack;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.os.task.TaskUserRes;
import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** An address space as the chapter draws it: regions that touch, from the trampoline down to the lowest one mapped. */
public final class AddressMap {
    private AddressMap() {}

    public static List<Region> of(ProcessControlBlock process) {
        Map<Long, TaskControlBlock> owners = new HashMap<>();
        for (TaskControlBlock task : process.tasks()) {
            if (!task.hasExited()) {
                owners.put(task.res().ustackBottom(), task);
                owners.put(task.res().trapCxUserVa(), task);
            }
        }
        List<Region> mapped = lazyRegions(process);
        for (MapArea area : process.memorySet().areas()) {
            mapped.add(region(area.kind(), area.start(), area.end(), area.permission(), owners.get(area.start())));
        }
        return fromTheTop(mapped);
    }

    /** A Linux program's areas. Its library places the threads' stacks, so each is known by its stack pointer. */
    private static List<Region> lazyRegions(ProcessControlBlock process) {
        LazyAreas areas = process.memorySet().lazyAreas();
        Map<Long, TaskControlBlock> owners = new HashMap<>();
        for (TaskControlBlock task : process.tasks()) {
            LazyArea stack = task.hasExited() ? null : areas.find(task.trapCx().x(Reg.SP) - 1);
            if (stack != null && (stack.kind() == MapArea.Kind.USER_STACK || stack.kind() == MapArea.Kind.MAPPING)) {
                owners.putIfAbsent(stack.start(), task);
            }
        }
        List<Region> regions = new ArrayList<>();
        for (LazyArea area : areas.all().values()) {
            int permission = area.permission();
            if (permission != 0) {
                regions.add(region(area.kind(), area.start(), area.end(), permission | U, owners.get(area.start())));
            } else if (area.end() - area.start() == PAGE_SIZE) {
                regions.add(new Region(area.start(), area.end(), Kind.GUARD, "guard page", 0));
            } else {
                regions.add(new Region(area.start(), area.end(), Kind.GAP, "reserved", 0));
            }
        }
        return regions;
    }

    public static List<Region> ofKernel(Kernel kernel) {
        long ramEnd = Hardware.RAM_BASE + kernel.memory().hardware().ramSize();
        List<Region> mapped = new ArrayList<>(List.of(
                new Region(KernelImage.BASE, KernelImage.MODULES, Kind.CODE, "text", R | X),
                new Region(KernelImage.MODULES, KernelImage.MODULES_END, Kind.CODE, "modules", R | W | X),
                new Region(KernelImage.BOOT_STACK_BOTTOM, KernelImage.BOOT_STACK_TOP, Kind.DATA, "boot stack", R | W),
                new Region(KernelImage.DMA, KernelImage.END, Kind.DATA, "the disk's queue and buffer", R | W),
                new Region(KernelImage.END, ramEnd, Kind.DATA, "frames", R | W)));
        List<TaskControlBlock> tasks = Queues.allTasks(kernel);
        tasks.sort((a, b) -> Integer.compare(b.kstack().id(), a.kstack().id()));
        for (TaskControlBlock task : tasks) {
            KernelStack stack = task.kstack();
            String owner = task.isKernelThread()
                    ? task.name()
                    : "process " + task.process().pid() + ", thread " + task.tid();
            mapped.add(new Region(
                    stack.bottom(), stack.top(), Kind.KERNEL_STACK, "kernel stack of " + owner, R | W, task));
        }
        return fromTheTop(mapped);
    }

    /** The places that a thread's numbers give it in its process's address space, as they look once it has gone. */
    public static List<Region> placesOf(TaskControlBlock task) {
        TaskUserRes res = task.res();
        String name = "free for TID " + task.tid();
        Region context = new Region(res.trapCxUserVa(), res.trapCxUserVa() + PAGE_SIZE, Kind.VACANT, name, 0);
        boolean hasStack =
                task.process().memorySet().areas().stream().anyMatch(area -> area.start() == res.ustackBottom());
        return hasStack
                ? List.of(context, new Region(res.ustackBottom(), res.ustackTop(), Kind.VACANT, name, 0))
                : List.of(context);
    }

    /** The same in the kernel's. */
    public static Region placeOfKernelStack(TaskControlBlock task) {
        KernelStack stack = task.kstack();
        return new Region(stack.bottom(), stack.top(), Kind.VACANT, "free for kstack " + stack.id(), 0);
    }

    /** A map that also shows those of the {@code places} in which nothing is mapped now. */
    public static List<Region> withVacancies(List<Region> map, Collection<Region> places) {
        NavigableMap<Long, Region> mapped = new TreeMap<>(Long::compareUnsigned);
        for (Region region : map.subList(1, map.size())) {
            if (region.kind() != Kind.GAP && region.kind() != Kind.GUARD) {
                mapped.put(region.start(), region);
            }
        }
        for (Region place : places) {
            Map.Entry<Long, Region> below = mapped.lowerEntry(place.end());
            if (below == null || Long.compareUnsigned(below.getValue().end(), place.start()) <= 0) {
                mapped.put(place.start(), place);
            }
        }
        return fromTheTop(List.copyOf(mapped.values()));
    }

    private static Region region(
            MapArea.Kind use, long start, long end, int permission, @Nullable TaskControlBlock owner) {
        if (owner == null) {
            Kind kind = PageTableEntry.has(permission, X) ? Kind.CODE : Kind.DATA;
            return new Region(start, end, kind, nameOf(use, permission), permission);
        }
        boolean context = use == MapArea.Kind.TRAP_CONTEXT;
        String name = (context ? "trap context of " : "user stack of ") + owner.label();
        return new Region(start, end, context ? Kind.TRAP_CONTEXT : Kind.USER_STACK, name, permission, owner);
    }

    private static String nameOf(MapArea.Kind use, int permission) {
        if (use != MapArea.Kind.PROGRAM) {
            return use.name().toLowerCase(Locale.ROOT).replace('_', ' ');
        }
        boolean code = PageTableEntry.has(permission, X);
        boolean data = PageTableEntry.has(permission, W);
        if (code) {
            return data ? ".text and .data" : ".text";
        }
        return data ? ".data and .bss" : ".rodata";
    }

    /** Turns regions that are given lowest first upside down, puts the trampoline on top, and fills the gaps. */
    private static List<Region> fromTheTop(List<Region> mapped) {
        List<Region> regions = new ArrayList<>();
        regions.add(new Region(Layout.TRAMPOLINE, 0, Kind.TRAMPOLINE, "trampoline", R | X));
        long floor = Layout.TRAMPOLINE;
        for (int i = mapped.size() - 1; i >= 0; i--) {
            Region region = mapped.get(i);
            if (floor - region.end() == PAGE_SIZE) {
                regions.add(new Region(region.end(), floor, Kind.GUARD, "guard page", 0));
            } else if (region.end() != floor) {
                regions.add(new Region(region.end(), floor, Kind.GAP, "...", 0));
            }
            regions.add(region);
            floor = region.start();
        }
        return regions;
    }
}
