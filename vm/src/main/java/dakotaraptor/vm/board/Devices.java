package dakotaraptor.vm.board;

import dakotaraptor.vm.cpu.Cause;
import dakotaraptor.vm.cpu.Harts;
import dakotaraptor.vm.device.Clint;
import dakotaraptor.vm.device.Clock;
import dakotaraptor.vm.device.Disk;
import dakotaraptor.vm.device.EmptyVirtioSlots;
import dakotaraptor.vm.device.InterruptLine;
import dakotaraptor.vm.device.MemoryMap;
import dakotaraptor.vm.device.Plic;
import dakotaraptor.vm.device.Power;
import dakotaraptor.vm.device.PowerDevice;
import dakotaraptor.vm.device.Uart;
import dakotaraptor.vm.device.VirtioMmio;
import dakotaraptor.vm.memory.Bus;
import dakotaraptor.vm.memory.Device;
import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The wiring of the board: each device at its address, with its interrupt line to the PLIC or the harts. */
record Devices(Clint clint, Uart uart, @Nullable VirtioMmio disk) {

    static Devices wire(Machine.Builder parts, Harts harts, Ram ram, Bus bus, Clock clock, Power power) {
        Plic plic = new Plic(pins(harts, Cause.MACHINE_EXTERNAL, Cause.SUPERVISOR_EXTERNAL));
        Clint clint = new Clint(
                clock, pins(harts, Cause.MACHINE_SOFTWARE), pins(harts, Cause.MACHINE_TIMER), harts.hart()::endRun);
        Uart uart = new Uart(parts.serial, plic.line(MemoryMap.UART_IRQ));
        bus.map(MemoryMap.UART, MemoryMap.UART_SIZE, uart);

        VirtioMmio virtio = null;
        Disk disk = parts.disk;
        int slot = disk == null ? -1 : parts.diskSlot;
        if (disk != null) {
            virtio = new VirtioMmio(parts.virtio, ram, disk, plic.line(MemoryMap.VIRTIO_IRQ + slot), parts.notices);
            mapSlots(bus, slot, slot + 1, virtio);
        }
        EmptyVirtioSlots empty = new EmptyVirtioSlots(parts.virtio);
        mapSlots(bus, 0, slot, empty);
        mapSlots(bus, slot + 1, MemoryMap.VIRTIO_SLOTS, empty);

        bus.map(MemoryMap.PLIC, MemoryMap.PLIC_SIZE, plic);
        bus.map(MemoryMap.CLINT, MemoryMap.CLINT_SIZE, clint);
        bus.map(MemoryMap.POWER, MemoryMap.POWER_SIZE, new PowerDevice(power));
        return new Devices(clint, uart, virtio);
    }

    private static void mapSlots(Bus bus, int from, int to, Device device) {
        if (from < to) {
            bus.map(MemoryMap.VIRTIO + from * VirtioMmio.SLOT_SIZE, (to - from) * VirtioMmio.SLOT_SIZE, device);
        }
    }

    /** The lines for these interrupts of hart 0, then for those of hart 1, and so on. */
    private static List<InterruptLine> pins(Harts harts, int... causes) {
        List<InterruptLine> pins = new ArrayList<>();
        for (int id = 0; id < harts.count(); id++) {
            int hart = id;
            for (int cause : causes) {
                pins.add(high -> harts.setInterruptLine(hart, cause, high));
            }
        }
        return pins;
    }
}
