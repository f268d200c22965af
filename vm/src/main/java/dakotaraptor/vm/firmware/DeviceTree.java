package dakotaraptor.vm.firmware;

import dakotaraptor.vm.cpu.Cause;
import dakotaraptor.vm.device.Clint;
import dakotaraptor.vm.device.MemoryMap;
import dakotaraptor.vm.device.Plic;
import dakotaraptor.vm.device.PowerDevice;
import dakotaraptor.vm.device.VirtioMmio;
import dakotaraptor.vm.memory.Ram;

/** Describes the board to a guest. Nodes have the names that QEMU gives them, since some firmware goes by those. */
public final class DeviceTree {
    // The phandles by which nodes refer to each other.
    private static final int CPU = 1;
    private static final int CPU_INTERRUPTS = 2;
    private static final int PLIC = 3;
    private static final int POWER = 4;

    private static final int UART_CLOCK = 3_686_400;

    private DeviceTree() {}

    /** The flattened tree of a board with this much RAM. */
    public static byte[] of(long ramSize) {
        FdtWriter tree = new FdtWriter();
        tree.begin("")
                .cells("#address-cells", 2)
                .cells("#size-cells", 2)
                .text("compatible", "riscv-virtio")
                .text("model", "riscv-virtio,dakotaraptor");
        tree.begin("chosen")
                .text("stdout-path", "/soc/serial@" + Long.toHexString(MemoryMap.UART))
                .end();
        powerCommand(tree, "poweroff", PowerDevice.PASS);
        powerCommand(tree, "reboot", PowerDevice.RESET);
        tree.begin("memory", Ram.BASE, ramSize).text("device_type", "memory").end();
        cpus(tree);
        devices(tree);
        return tree.end().finish();
    }

    private static void powerCommand(FdtWriter tree, String name, int value) {
        tree.begin(name)
                .text("compatible", "syscon-" + name)
                .cells("regmap", POWER)
                .cells("offset", 0)
                .cells("value", value)
                .end();
    }

    private static void cpus(FdtWriter tree) {
        tree.begin("cpus")
                .cells("#address-cells", 1)
                .cells("#size-cells", 0)
                .cells("timebase-frequency", Clint.FREQUENCY);
        tree.begin("cpu@0")
                .cells("phandle", CPU)
                .text("device_type", "cpu")
                .cells("reg", 0)
                .text("status", "okay")
                .text("compatible", "riscv")
                .text("riscv,isa", "rv64imafdc_zicntr_zicsr_zifencei_sstc")
                .text("mmu-type", "riscv,sv39");
        interruptController(tree.begin("interrupt-controller"), CPU_INTERRUPTS)
                .text("compatible", "riscv,cpu-intc")
                .end();
        tree.end().end();
    }

    private static void devices(FdtWriter tree) {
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
                .cells(
                        "interrupts-extended",
                        CPU_INTERRUPTS,
                        Cause.MACHINE_SOFTWARE,
                        CPU_INTERRUPTS,
                        Cause.MACHINE_TIMER)
                .end();
        interruptController(tree.begin("plic", MemoryMap.PLIC, MemoryMap.PLIC_SIZE), PLIC)
                .text("compatible", "sifive,plic-1.0.0", "riscv,plic0")
                .cells(
                        "interrupts-extended",
                        CPU_INTERRUPTS,
                        Cause.MACHINE_EXTERNAL,
                        CPU_INTERRUPTS,
                        Cause.SUPERVISOR_EXTERNAL)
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
