package dakotaraptor.vm.firmware;

import static dakotaraptor.vm.firmware.SbiError.ALREADY_AVAILABLE;
import static dakotaraptor.vm.firmware.SbiError.FAILED;
import static dakotaraptor.vm.firmware.SbiError.INVALID_ADDRESS;
import static dakotaraptor.vm.firmware.SbiError.INVALID_PARAM;
import static dakotaraptor.vm.firmware.SbiError.SUCCESS;

import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Harts;
import dakotaraptor.vm.device.Power;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.memory.Ram;
import java.util.function.Consumer;

/**
 * The calls of the {@link Sbi} by which harts act on each other: HSM, IPI and RFENCE. Each is complete when it returns,
 * so no hart is ever in a pending state. Harts are named by a mask and the ID of its lowest bit, and a stopped one
 * takes no notice.
 */
final class HartCalls {
    /** As a base, it names every hart whatever the mask. */
    static final long ALL_HARTS = -1;

    /** As the size of a fence, it means every address. */
    static final long EVERYTHING = -1;

    static final int ANY_ASID = -1;

    private static final int STARTED = 0;
    private static final int STOPPED = 1;
    private static final int SUSPENDED = 4;
    private static final int RETENTIVE_SUSPEND = 0;
    private static final int NON_RETENTIVE_SUSPEND = 0x8000_0000;

    /** A fence for more pages than this drops the whole address space, which is quicker. */
    private static final int MOST_PAGES = 64;

    private static final long SSTATUS_SIE = 1 << 1;
    private static final long SSIP = 1 << 1;

    private final Harts harts;
    private final Hart caller;
    private final Ram ram;
    private final Power power;

    HartCalls(Harts harts, Ram ram, Power power) {
        this.harts = harts;
        this.caller = harts.hart();
        this.ram = ram;
        this.power = power;
    }

    /** The mask of every hart that there is. */
    long all() {
        return (1L << harts.count()) - 1;
    }

    long sendIpi(long mask, long base) {
        long error = onEach(mask, base, hart -> hart.setCsr(Csr.SIP, hart.csr(Csr.SIP) | SSIP));
        othersMayWake();
        return error;
    }

    /** Returns 1 if one was pending, as the legacy call does. */
    long clearIpi() {
        long pending = caller.csr(Csr.SIP);
        caller.setCsr(Csr.SIP, pending & ~SSIP);
        return (pending & SSIP) != 0 ? 1 : 0;
    }

    /** There is nothing to do: a store over code is seen by every hart at once. */
    long fenceCode(long mask, long base) {
        return areHarts(mask, base) ? SUCCESS : INVALID_PARAM;
    }

    long fenceAddresses(long mask, long base, long start, long size, int asid) {
        return onEach(mask, base, hart -> {
            if (asid == ANY_ASID) {
                hart.flushTlb();
            } else if (size <= 0 || size > (long) MOST_PAGES * Ram.PAGE_SIZE) {
                hart.flushTlb(asid);
            } else {
                for (long offset = -(start & (Ram.PAGE_SIZE - 1)); offset < size; offset += Ram.PAGE_SIZE) {
                    hart.flushTlb(start + offset, asid);
                }
            }
        });
    }

    long start(long id, long address, long opaque) {
        if (!exists(id)) {
            return INVALID_PARAM;
        } else if (!harts.isStopped((int) id)) {
            return ALREADY_AVAILABLE;
        } else if (!isCode(address)) {
            return INVALID_ADDRESS;
        }
        harts.visit((int) id, hart -> {
            hart.flushTlb();
            enter(address, opaque);
        });
        harts.setStopped((int) id, false);
        return SUCCESS;
    }

    /** The last hart may not stop, since no other could ever start it again. */
    long stop() {
        for (int id = 0; id < harts.count(); id++) {
            if (id != harts.selected() && !harts.isStopped(id)) {
                caller.setCsr(Csr.SIE, 0);
                caller.setCsr(Csr.SIP, 0);
                caller.setCsr(Csr.STIMECMP, -1);
                harts.setStopped(harts.selected(), true);
                return SUCCESS;
            }
        }
        return FAILED;
    }

    /** The state of a hart, or an error, which is negative. */
    long status(long id) {
        if (!exists(id)) {
            return INVALID_PARAM;
        }
        return harts.isStopped((int) id) ? STOPPED : harts.isSuspended((int) id) ? SUSPENDED : STARTED;
    }

    long suspend(int type, long resumeAddress, long opaque) {
        if (type == RETENTIVE_SUSPEND) {
            power.suspend(() -> {});
        } else if (type != NON_RETENTIVE_SUSPEND) {
            return INVALID_PARAM;
        } else if (!isCode(resumeAddress)) {
            return INVALID_ADDRESS;
        } else {
            power.suspend(() -> enter(resumeAddress, opaque));
        }
        return SUCCESS;
    }

    /** Sends the selected hart to a physical address, with paging and interrupts off. */
    private void enter(long address, long opaque) {
        Hart hart = harts.hart();
        hart.setCsr(Csr.SATP, 0);
        hart.setCsr(Csr.SSTATUS, hart.csr(Csr.SSTATUS) & ~SSTATUS_SIE);
        hart.setRegister(Reg.A0, harts.selected());
        hart.setRegister(Reg.A1, opaque);
        hart.setPc(address);
    }

    private long onEach(long mask, long base, Consumer<Hart> action) {
        if (!areHarts(mask, base)) {
            return INVALID_PARAM;
        }
        long named = base == ALL_HARTS ? all() : mask << base;
        for (int id = 0; id < harts.count(); id++) {
            if ((named >> id & 1) != 0 && !harts.isStopped(id)) {
                harts.visit(id, action);
            }
        }
        return SUCCESS;
    }

    private void othersMayWake() {
        if (harts.count() > 1) {
            caller.endRun();
        }
    }

    private boolean areHarts(long mask, long base) {
        return base == ALL_HARTS || mask == 0 || (exists(base) && mask >>> (harts.count() - base) == 0);
    }

    private boolean exists(long id) {
        return id >= 0 && id < harts.count();
    }

    private boolean isCode(long address) {
        return ram.contains(address, Short.BYTES) && address % Short.BYTES == 0;
    }
}
