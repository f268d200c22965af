package dakotaraptor.vm.board;

import dakotaraptor.vm.cpu.Gate;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.UserWatch;
import dakotaraptor.vm.firmware.Sbi;
import dakotaraptor.vm.memory.Bus;
import dakotaraptor.vm.memory.Ram;
import org.jspecify.annotations.Nullable;

/** The one real {@link Hardware}. Every system call goes through it, so each method is small enough to be inlined. */
final class MachineHardware implements Hardware {
    private final Hart hart;
    private final Ram ram;
    private final Bus bus;
    private final Sbi sbi;
    private final Pacer pacer;

    MachineHardware(Hart hart, Ram ram, Bus bus, Sbi sbi, Pacer pacer) {
        this.hart = hart;
        this.ram = ram;
        this.bus = bus;
        this.sbi = sbi;
        this.pacer = pacer;
    }

    @Override
    public long ramSize() {
        return ram.size();
    }

    @Override
    public long register(int number) {
        return hart.register(number);
    }

    @Override
    public void setRegister(int number, long value) {
        hart.setRegister(number, value);
    }

    @Override
    public long csr(int number) {
        return hart.csr(number);
    }

    @Override
    public void setCsr(int number, long value) {
        hart.setCsr(number, value);
    }

    @Override
    public void flushTlb() {
        hart.flushTlb();
    }

    @Override
    public void flushTlb(int asid) {
        hart.flushTlb(asid);
    }

    @Override
    public void flushTlb(long address, int asid) {
        hart.flushTlb(address, asid);
    }

    @Override
    public long load(long address, int size) {
        return address >= RAM_BASE ? ram.load(address, size) : bus.load(address, size);
    }

    @Override
    public void store(long address, int size, long value) {
        if (address >= RAM_BASE) {
            ram.store(address, size, value);
        } else {
            bus.store(address, size, value);
            pacer.chore();
        }
    }

    @Override
    public long loadWord(long address) {
        return ram.loadWord(address);
    }

    @Override
    public void storeWord(long address, long value) {
        ram.storeWord(address, value);
    }

    @Override
    public void readBytes(long address, byte[] into, int offset, int length) {
        ram.read(address, into, offset, length);
        pacer.chore();
    }

    @Override
    public void writeBytes(long address, byte[] from, int offset, int length) {
        ram.write(address, from, offset, length);
        pacer.chore();
    }

    @Override
    public void copy(long from, long to, int length) {
        ram.copy(from, to, length);
        pacer.chore();
    }

    @Override
    public void zero(long address, int length) {
        ram.zero(address, length);
        pacer.chore();
    }

    @Override
    public long sbiCall(long extension, long function, long argument0, long argument1) {
        return sbi.call(extension, function, argument0, argument1, 0);
    }

    @Override
    public boolean watchUser(@Nullable UserWatch watch) {
        hart.watchUser(watch);
        return true;
    }

    @Override
    public void registerGate(long address, Gate gate) {
        hart.registerGate(address, gate);
    }
}
