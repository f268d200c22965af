package dakotaraptor.vm.firmware;

import dakotaraptor.vm.cpu.Cause;
import dakotaraptor.vm.device.Clint;
import dakotaraptor.vm.device.MemoryMap;
import dakotaraptor.vm.device.Plic;
import dakotaraptor.vm.device.PowerDevice;
import dakotaraptor.vm.device.VirtioMmio;
import dakotaraptor.vm.memory.Ram;
import java.nio.IntBuffer;

/** Describes the board to a guest. Nodes have the names that QEMU gives them, since some firmware goes by those. */
public final class DeviceTree {
    // The phandles by which nodes refer to each other. Each hart has two: its own, and its interrupt controller's.
    private static final int PLIC = 1;
    private static final int POWER = 2;
    private static final int FIRST_CPU = 3;

    private static final int UART_CLOCK = 3_686_400;

    private DeviceTree() {}

    /** What the kernel is told besides the hardware. Either may be empty. */
    record Chosen(String commandLine, long initrdStart, long initrdEnd) {}

    /** The flattened tree of a board with this much RAM and one hart. */
    public static byte[] of(long ramSize) {
        return of(ramSize, 1, new Chosen("", 0, 0));
    }

    static byte[] of(long ramSize, int harts, Chosen chosen) {
        FdtWriter tree = new FdtWriter();
        tree.begin("")
                .cells("#address-cells", 2)
                .cells("#size-cells", 2)
                .text("compatible", "riscv-virtio")
                .text("model", "riscv-virtio,dakotaraptor");
        chosen(tree, chosen);
        powerCommand(tree, "poweroff", PowerDevice.PASS);
        powerCommand(tree, "reboot", PowerDevice.RESET);
        tree.begin("memory", Ram.BASE, ramSize).text("device_type", "memory").end();
        cpus(tree, harts);
        devices(tree, harts);
        return tree.end().finish();
    }

    private static void chosen(FdtWriter tree, Chosen chosen) {
        tree.begin("chosen").text("stdout-path", "/soc/serial@" + Long.toHexString(MemoryMap.UART));
        if (!chosen.commandLine().isEmpty()) {
            tree.text("bootargs", chosen.commandLine());
        }
        if (chosen.initrdEnd() != chosen.initrdStart()) {
            tree.addresses("linux,initrd-start", chosen.initrdStart())
                    .addresses("linux,initrd-end", chosen.initrdEnd());
        }
        tree.end();
    }

    private static void powerCommand(FdtWriter tree, String name, int value) {
        tree.begin(name)
                .text("compatible", "syscon-" + name)
                .cells("regmap", POWER)
                .cells("offset", 0)
                .cells("value", value)
                .end();
    }

    private static void cpus(FdtWriter tree, int harts) {
        tree.begin("cpus")
                .cells("#address-cells", 1)
                .cells("#size-cells", 0)
                .cells("timebase-frequency", Clint.FREQUENCY);
        for (int hart = 0; hart < harts; hart++) {
            cpu(tree, hart);
        }
        tree.begin("cpu-map").begin("cluster0");
        for (int hart = 0; hart < harts; hart++) {
            tree.begin("core" + hart).cells("cpu", cpuHandle(hart)).end();
        }
        tree.end().end().end();
    }

    private static void cpu(FdtWriter tree, int hart) {
        tree.begin("cpu@" + hart)
                .cells("phandle", cpuHandle(hart))
                .text("device_type", "cpu")
                .cells("reg", hart)
                .text("status", "okay")
                .text("compatible", "riscv")
                .text("riscv,isa", "rv64imafdc_zicntr_zicsr_zifencei_sstc")
                .text("mmu-type", "riscv,sv39");
        interruptController(tree.begin("interrupt-controller"), cpuHandle(hart) + 1)
                .text("compatible", "riscv,cpu-intc")
                .end();
        tree.end();
    }

    private static int cpuHandle(int hart) {
        return FIRST_CPU + 2 * hart;
    }

    /** The cells for a device that drives the same two interrupts of every hart. */
    private static int[] linesTo(int harts, int first, int second) {
        IntBuffer cells = IntBuffer.allocate(4 * harts);
        for (int hart = 0; hart < harts; hart++) {
            int controller = cpuHandle(hart) + 1;
            cells.put(controller).put(first).put(controller).put(second);
        }
        return cells.array();
    }

    private static void devices(FdtWriter tree, int harts) {
        tree.begin("soc")
                .cells("#address-cells", 2)
                .cells("#size-cells", 2)
                .text("compatible", "simple-bus")
                .cells("ranges");
        tree.begin("test", MemoryMap.POWER, MemoryMap.POWER_SIZE)
                .text("compatible", "sifive,test1", "sifive,test0", "syscon")
                .cells("phandle", POWER)
                .end();
        tree.begin("clint", MemoryMap.CLINT, MemoryMap.CLINT_SIZE)
                .text("compatible", "sifive,clint0", "riscv,clint0")
                .cells("interrupts-extended", linesTo(harts, Cause.MACHINE_SOFTWARE, Cause.MACHINE_TIMER))
                .end();
        interruptController(tree.begin("plic", MemoryMap.PLIC, MemoryMap.PLIC_SIZE), PLIC)
                .text("compatible", "sifive,plic-1.0.0", "riscv,plic0")
                .cells("interrupts-extended", linesTo(harts, Cause.MACHINE_EXTERNAL, Cause.SUPERVISOR_EXTERNAL))
                .cells("riscv,ndev", Plic.LAST_SOURCE)
                .end();
        interruptSource(tree.begin("serial", MemoryMap.UART, MemoryMap.UART_SIZE), MemoryMap.UART_IRQ)
                .text("compatible", "ns16550a")
                .cells("clock-frequency", UART_CLOCK)
                .end();
        for (int slot = 0; slot < MemoryMap.VIRTIO_SLOTS; slot++) {
            tree.begin("virtio_mmio", MemoryMap.VIRTIO + slot * VirtioMmio.SLOT_SIZE, VirtioMmio.SLOT_SIZE);
            interruptSource(tree, MemoryMap.VIRTIO_IRQ + slot)
                    .text("compatible", "virtio,mmio")
                    .end();
        }
        tree.end();
    }

    private static FdtWriter interruptController(FdtWriter node, int phandle) {
        return node.cells("phandle", phandle)
                .cells("interrupt-controller")
                .cells("#address-cells", 0)
                .cells("#interrupt-cells", 1);
    }

    private static FdtWriter interruptSource(FdtWriter node, int irq) {
        return node.cells("interrupt-parent", PLIC).cells("interrupts", irq);
    }
}
