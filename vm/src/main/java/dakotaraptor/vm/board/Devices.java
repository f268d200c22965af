package dakotaraptor.vm.board;

import dakotaraptor.vm.cpu.Cause;
import dakotaraptor.vm.cpu.Hart;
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
import dakotaraptor.vm.memory.Ram;
import org.jspecify.annotations.Nullable;

/** The wiring of the board: each device at its address, with its interrupt line to the PLIC or the hart. */
record Devices(Clint clint, Uart uart, @Nullable VirtioMmio disk) {

    static Devices wire(Machine.Builder parts, Hart hart, Ram ram, Bus bus, Clock clock, Power power) {
        Plic plic = new Plic(pin(hart, Cause.MACHINE_EXTERNAL), pin(hart, Cause.SUPERVISOR_EXTERNAL));
        Clint clint = new Clint(clock, pin(hart, Cause.MACHINE_SOFTWARE), pin(hart, Cause.MACHINE_TIMER), hart::endRun);
        Uart uart = new Uart(parts.serial, plic.line(MemoryMap.UART_IRQ));
        bus.map(MemoryMap.UART, MemoryMap.UART_SIZE, uart);

        VirtioMmio virtio = null;
        long freeSlot = MemoryMap.VIRTIO;
        Disk disk = parts.disk;
        if (disk != null) {
            virtio = new VirtioMmio(parts.virtio, ram, disk, plic.line(MemoryMap.VIRTIO_IRQ), parts.notices);
            bus.map(MemoryMap.VIRTIO, VirtioMmio.SLOT_SIZE, virtio);
            freeSlot += VirtioMmio.SLOT_SIZE;
        }
        long endOfSlots = MemoryMap.VIRTIO + MemoryMap.VIRTIO_SLOTS * VirtioMmio.SLOT_SIZE;
        bus.map(freeSlot, endOfSlots - freeSlot, new EmptyVirtioSlots(parts.virtio));

        bus.map(MemoryMap.PLIC, MemoryMap.PLIC_SIZE, plic);
        bus.map(MemoryMap.CLINT, MemoryMap.CLINT_SIZE, clint);
        bus.map(MemoryMap.POWER, MemoryMap.POWER_SIZE, new PowerDevice(power));
        return new Devices(clint, uart, virtio);
    }

    private static InterruptLine pin(Hart hart, int cause) {
        return high -> hart.setInterruptLine(cause, high);
    }
}
