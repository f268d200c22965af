package dakotaraptor.inspect;

import dakotaraptor.inspect.model.AddressMap;
import dakotaraptor.inspect.model.Region;
import dakotaraptor.inspect.model.WalkedSpace;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.mm.FrameAllocator;
import dakotaraptor.os.mm.PageTableEntry;
import dakotaraptor.os.task.ProcessControlBlock;
import java.util.List;
import java.util.Locale;

/** The monitor's view of memory. Address spaces are drawn as the chapter draws them, the highest address on top. */
final class MemoryView {
    private static final int BOX_WIDTH = 48;

    private final Kernel kernel;

    MemoryView(Kernel kernel) {
        this.kernel = kernel;
    }

    String map(ProcessControlBlock process) {
        return process + "\n" + draw(AddressMap.of(process));
    }

    String kernelMap() {
        return draw(AddressMap.ofKernel(kernel));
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

    private static String draw(List<Region> regions) {
        StringBuilder text = new StringBuilder(edge(""));
        for (Region region : regions) {
            text.append(inside(region.name(), region.permission())).append(edge(WalkedSpace.hex(region.start())));
        }
        return text.toString();
    }

    private static String edge(String address) {
        return String.format(Locale.ROOT, "%18s +%s+\n", address, "-".repeat(BOX_WIDTH));
    }

    private static String inside(String name, int permission) {
        String line = "%18s | %-" + (BOX_WIDTH - 6) + "s%4s |\n";
        return String.format(Locale.ROOT, line, "", name, PageTableEntry.flags(permission));
    }
}
