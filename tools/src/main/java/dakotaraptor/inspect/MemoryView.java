package dakotaraptor.inspect;

import static dakotaraptor.os.mm.Layout.PAGE_SIZE;
import static dakotaraptor.os.mm.PageTableEntry.R;
import static dakotaraptor.os.mm.PageTableEntry.W;
import static dakotaraptor.os.mm.PageTableEntry.X;

import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.mm.FrameAllocator;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.MapArea;
import dakotaraptor.os.mm.PageTableEntry;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Hardware;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The monitor's view of memory. Address spaces are drawn as the chapter draws them, the highest address on top. */
final class MemoryView {
    private static final int BOX_WIDTH = 48;

    private record Box(long start, long end, String name, int permission) {}

    private final Kernel kernel;

    MemoryView(Kernel kernel) {
        this.kernel = kernel;
    }

    String map(ProcessControlBlock process) {
        Map<Long, String> names = new HashMap<>();
        for (TaskControlBlock task : process.tasks()) {
            if (!task.hasExited()) {
                names.put(task.res().ustackBottom(), "user stack of " + task.label());
                names.put(task.res().trapCxUserVa(), "trap context of " + task.label());
            }
        }
        List<Box> boxes = new ArrayList<>();
        for (MapArea area : process.memorySet().areas()) {
            String name = names.getOrDefault(area.start(), nameOf(area));
            boxes.add(new Box(area.start(), area.end(), name, area.permission()));
        }
        return process + "\n" + draw(boxes);
    }

    String kernelMap() {
        long ramEnd = Hardware.RAM_BASE + kernel.memory().hardware().ramSize();
        List<Box> boxes = new ArrayList<>(List.of(
                new Box(KernelImage.BASE, KernelImage.MODULES, "text", R | X),
                new Box(KernelImage.MODULES, KernelImage.MODULES_END, "modules", R | W | X),
                new Box(KernelImage.BOOT_STACK_BOTTOM, KernelImage.BOOT_STACK_TOP, "boot stack", R | W),
                new Box(KernelImage.DMA, KernelImage.END, "the disk's queue and buffer", R | W),
                new Box(KernelImage.END, ramEnd, "frames", R | W)));
        List<TaskControlBlock> tasks = kernel.kernelThreads().all();
        tasks.addAll(kernel.processes().allThreads());
        tasks.sort((a, b) -> Integer.compare(b.kstack().id(), a.kstack().id()));
        for (TaskControlBlock task : tasks) {
            String owner = task.isKernelThread()
                    ? task.name()
                    : "process " + task.process().pid() + ", thread " + task.tid();
            boxes.add(new Box(task.kstack().bottom(), task.kstack().top(), "kernel stack of " + owner, R | W));
        }
        return draw(boxes);
    }

    String frames() {
        FrameAllocator frames = kernel.memory().frames();
        StringBuilder text = new StringBuilder(frames.free() + " of " + frames.total() + " frames are free\n");
        int inAreas = kernel.memory().kernelSpace().pages();
        text.append(row(inAreas, "kernel stacks"));
        for (ProcessControlBlock process : kernel.processes().all()) {
            inAreas += process.memorySet().pages();
            text.append(row(process.memorySet().pages(), process.toString()));
        }
        return text + row(frames.total() - frames.free() - inAreas, "page tables");
    }

    private static String row(int frames, String holder) {
        return String.format(Locale.ROOT, "%8d  %s\n", frames, holder);
    }

    private static String nameOf(MapArea area) {
        if (area.kind() == MapArea.Kind.HEAP) {
            return "heap";
        }
        boolean code = PageTableEntry.has(area.permission(), X);
        boolean data = PageTableEntry.has(area.permission(), W);
        if (code) {
            return data ? ".text and .data" : ".text";
        }
        return data ? ".data and .bss" : ".rodata";
    }

    /** Draws the boxes, given lowest first, under the trampoline. A gap of one page is a guard page. */
    private static String draw(List<Box> boxes) {
        StringBuilder text = new StringBuilder(edge(""));
        text.append(inside("trampoline", R | X)).append(edge(Layout.TRAMPOLINE));
        long floor = Layout.TRAMPOLINE;
        for (int i = boxes.size() - 1; i >= 0; i--) {
            Box box = boxes.get(i);
            if (box.end() != floor) {
                text.append(inside(floor - box.end() == PAGE_SIZE ? "guard page" : "...", 0))
                        .append(edge(box.end()));
            }
            text.append(inside(box.name(), box.permission())).append(edge(box.start()));
            floor = box.start();
        }
        return text.toString();
    }

    private static String edge(long address) {
        return edge(WalkedSpace.hex(address));
    }

    private static String edge(String address) {
        return String.format(Locale.ROOT, "%18s +%s+\n", address, "-".repeat(BOX_WIDTH));
    }

    private static String inside(String name, int permission) {
        String line = "%18s | %-" + (BOX_WIDTH - 6) + "s%4s |\n";
        return String.format(Locale.ROOT, line, "", name, PageTableEntry.flags(permission));
    }
}
