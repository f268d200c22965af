package dakotaraptor.vm.firmware;

import static dakotaraptor.vm.firmware.SbiError.INVALID_ADDRESS;
import static dakotaraptor.vm.firmware.SbiError.INVALID_PARAM;
import static dakotaraptor.vm.firmware.SbiError.NOT_SUPPORTED;
import static dakotaraptor.vm.firmware.SbiError.SUCCESS;

import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Harts;
import dakotaraptor.vm.cpu.Privilege;
import dakotaraptor.vm.device.MemoryMap;
import dakotaraptor.vm.device.Power;
import dakotaraptor.vm.device.Uart;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.memory.Ram;
import java.util.OptionalLong;

/**
 * The built-in firmware: version 2.0 of the Supervisor Binary Interface. It is Java, so it takes no guest
 * memory and no guest time, and no hart ever enters machine mode. {@link #start} does what real firmware does before
 * it jumps to a kernel, and {@link #serve} answers an {@code ecall}.
 */
public final class Sbi {
    private static final int VERSION = 2 << 24;

    /** "DKTA", far from the registered implementation IDs, which count up from 0. */
    private static final int IMPLEMENTATION = 0x444b_5441;

    // Extensions. Each legacy one is a single function that returns only a0.
    private static final int LEGACY_SET_TIMER = 0;
    private static final int LEGACY_PUTCHAR = 1;
    private static final int LEGACY_GETCHAR = 2;
    private static final int LEGACY_CLEAR_IPI = 3;
    private static final int LEGACY_SEND_IPI = 4;
    private static final int LEGACY_FENCE_I = 5;
    private static final int LEGACY_SFENCE_VMA = 6;
    private static final int LEGACY_SFENCE_VMA_ASID = 7;
    private static final int LEGACY_SHUTDOWN = 8;
    private static final int BASE = 0x10;
    private static final int TIME = 0x5449_4d45;
    private static final int IPI = 0x73_5049;
    private static final int RFENCE = 0x5246_4e43;
    private static final int HSM = 0x48_534d;
    private static final int SRST = 0x5352_5354;
    private static final int DBCN = 0x4442_434e;

    private static final int SHUTDOWN = 0;
    private static final int WARM_REBOOT = 2;
    private static final int SYSTEM_FAILURE = 1;
    private static final int MAX_CONSOLE_WRITE = 1 << 16;

    private static final long SSTATUS_FS_INITIAL = 1 << 13;
    private static final long SUPERVISOR_INTERRUPTS = 0x222;
    private static final long ALL_BUT_FIRMWARE_CALLS = 0xb1ff;
    private static final long MENVCFG_STCE = 1L << 63;
    private static final long PMP_NAPOT_RWX = 0x1f;

    private final Harts harts;

    /** The hart that calls. */
    private final Hart hart;

    private final HartCalls hartCalls;
    private final Ram ram;
    private final Uart console;
    private final Power power;

    /** The second result of the call in progress, for {@code a1}. */
    private long value;

    public Sbi(Hart hart, Ram ram, Uart console, Power power) {
        this(Harts.of(hart, ram), ram, console, power);
    }

    public Sbi(Harts harts, Ram ram, Uart console, Power power) {
        this.harts = harts;
        this.hart = harts.hart();
        this.hartCalls = new HartCalls(harts, ram, power);
        this.ram = ram;
        this.console = console;
        this.power = power;
    }

    /** Hands the harts to supervisor mode. All but hart 0 are stopped, until the kernel starts them. */
    public void start() {
        for (int id = harts.count() - 1; id >= 0; id--) {
            harts.select(id);
            harts.setStopped(id, id != 0);
            handOver();
        }
    }

    /** Gives supervisor mode its traps, the counters, the timer and all of memory. */
    private void handOver() {
        hart.setCsr(Csr.MEDELEG, ALL_BUT_FIRMWARE_CALLS);
        hart.setCsr(Csr.MIDELEG, SUPERVISOR_INTERRUPTS);
        hart.setCsr(Csr.MCOUNTEREN, -1);
        hart.setCsr(Csr.SCOUNTEREN, -1);
        hart.setCsr(Csr.STIMECMP, -1);
        hart.setCsr(Csr.MENVCFG, hart.csr(Csr.MENVCFG) | MENVCFG_STCE);
        hart.setCsr(Csr.PMPADDR0, -1);
        hart.setCsr(Csr.PMPCFG0, PMP_NAPOT_RWX);
        hart.setCsr(Csr.SSTATUS, SSTATUS_FS_INITIAL);
        hart.setPrivilege(Privilege.SUPERVISOR);
        hart.setPc(MemoryMap.SUPERVISOR_ENTRY);
    }

    /** Answers the call that the hart's registers describe. */
    public void serve() {
        long extension = hart.register(Reg.A7);
        long function = hart.register(Reg.A6);
        long a0 = hart.register(Reg.A0);
        long a1 = hart.register(Reg.A1);
        long a2 = hart.register(Reg.A2);
        if (extension >= LEGACY_SEND_IPI && extension <= LEGACY_SFENCE_VMA_ASID && a0 != 0) {
            OptionalLong mask = hart.loadAsCaller(a0, Long.BYTES); // If that faults, the caller has trapped.
            if (mask.isPresent()) {
                hart.setRegister(Reg.A0, legacyOnHarts((int) extension, mask.getAsLong()));
            }
            return;
        }
        hart.setRegister(Reg.A0, call(extension, function, a0, a1, a2, hart.register(Reg.A3), hart.register(Reg.A4)));
        if (!isLegacy(extension)) {
            hart.setRegister(Reg.A1, value);
        }
    }

    /** Makes a call without touching registers, and returns what belongs in {@code a0}. */
    public long call(long extension, long function, long a0, long a1, long a2) {
        return call(extension, function, a0, a1, a2, HartCalls.EVERYTHING, HartCalls.ANY_ASID);
    }

    private long call(long extension, long function, long a0, long a1, long a2, long a3, long a4) {
        value = 0;
        if (isLegacy(extension)) {
            return legacy((int) extension, a0);
        }
        if (extension != (int) extension || function != (int) function) {
            return NOT_SUPPORTED;
        }
        return switch ((int) extension) {
            case BASE -> base((int) function, a0);
            case TIME -> function == 0 ? setTimer(a0) : NOT_SUPPORTED;
            case IPI -> function == 0 ? hartCalls.sendIpi(a0, a1) : NOT_SUPPORTED;
            case RFENCE -> remoteFence((int) function, a0, a1, a2, a3, a4);
            case HSM -> hartState((int) function, a0, a1, a2);
            case SRST -> function == 0 ? reset((int) a0, (int) a1) : NOT_SUPPORTED;
            case DBCN -> debugConsole((int) function, a0, a1, a2);
            default -> NOT_SUPPORTED;
        };
    }

    private static boolean isLegacy(long extension) {
        return extension >= 0 && extension < BASE;
    }

    private long legacy(int extension, long a0) {
        return switch (extension) {
            case LEGACY_SET_TIMER -> setTimer(a0);
            case LEGACY_PUTCHAR -> putChar(a0);
            case LEGACY_GETCHAR -> console.getChar();
            case LEGACY_CLEAR_IPI -> hartCalls.clearIpi();
            case LEGACY_SEND_IPI, LEGACY_FENCE_I, LEGACY_SFENCE_VMA, LEGACY_SFENCE_VMA_ASID ->
                legacyOnHartsAt(extension, a0);
            case LEGACY_SHUTDOWN -> reset(SHUTDOWN, 0);
            default -> NOT_SUPPORTED;
        };
    }

    private long base(int function, long extension) {
        return switch (function) {
            case 0 -> answer(VERSION);
            case 1 -> answer(IMPLEMENTATION);
            case 2 -> answer(1); // The implementation's version.
            case 3 -> answer(isImplemented(extension) ? 1 : 0);
            case 4 -> answer(hart.csr(Csr.MVENDORID));
            case 5 -> answer(hart.csr(Csr.MARCHID));
            case 6 -> answer(hart.csr(Csr.MIMPID));
            default -> NOT_SUPPORTED;
        };
    }

    private static boolean isImplemented(long extension) {
        return extension == (int) extension
                && switch ((int) extension) {
                    case BASE, TIME, IPI, RFENCE, HSM, SRST, DBCN -> true;
                    default -> extension >= LEGACY_SET_TIMER && extension <= LEGACY_SHUTDOWN;
                };
    }

    private long answer(long result) {
        value = result;
        return SUCCESS;
    }

    private long setTimer(long time) {
        hart.setCsr(Csr.STIMECMP, time);
        return SUCCESS;
    }

    /** The mask is in the caller's address space, and a null pointer means every hart. */
    private long legacyOnHartsAt(int extension, long maskAddress) {
        if (maskAddress == 0) {
            return legacyOnHarts(extension, hartCalls.all());
        }
        long physical = hart.debugTranslate(maskAddress);
        return ram.contains(physical, 1) ? legacyOnHarts(extension, ram.load(physical, 1)) : INVALID_ADDRESS;
    }

    private long legacyOnHarts(int extension, long mask) {
        long existing = mask & hartCalls.all();
        return switch (extension) {
            case LEGACY_SEND_IPI -> hartCalls.sendIpi(existing, 0);
            case LEGACY_FENCE_I -> hartCalls.fenceCode(existing, 0);
            default -> hartCalls.fenceAddresses(existing, 0, 0, HartCalls.EVERYTHING, HartCalls.ANY_ASID);
        };
    }

    private long remoteFence(int function, long mask, long base, long start, long size, long asid) {
        return switch (function) {
            case 0 -> hartCalls.fenceCode(mask, base);
            case 1 -> hartCalls.fenceAddresses(mask, base, start, size, HartCalls.ANY_ASID);
            case 2 -> hartCalls.fenceAddresses(mask, base, start, size, (int) asid);
            default -> NOT_SUPPORTED; // The rest are the hypervisor's.
        };
    }

    private long hartState(int function, long a0, long address, long opaque) {
        return switch (function) {
            case 0 -> hartCalls.start(a0, address, opaque);
            case 1 -> hartCalls.stop();
            case 2 -> {
                long status = hartCalls.status(a0);
                yield status < 0 ? status : answer(status);
            }
            case 3 -> hartCalls.suspend((int) a0, address, opaque);
            default -> NOT_SUPPORTED;
        };
    }

    private long reset(int type, int reason) {
        if (type < SHUTDOWN || type > WARM_REBOOT || reason < 0 || reason > SYSTEM_FAILURE) {
            return INVALID_PARAM;
        }
        if (type == SHUTDOWN) {
            power.off(reason);
        } else {
            power.reboot();
        }
        return SUCCESS;
    }

    private long debugConsole(int function, long a0, long address, long addressHigh) {
        boolean inRam = a0 == 0 || (addressHigh == 0 && ram.contains(address, a0));
        return switch (function) {
            case 0 -> inRam ? write(address, Math.min(a0, MAX_CONSOLE_WRITE)) : INVALID_PARAM;
            case 1 -> inRam ? read(address, a0) : INVALID_PARAM;
            case 2 -> putChar(a0);
            default -> NOT_SUPPORTED;
        };
    }

    private long putChar(long c) {
        console.putChar((int) c);
        return SUCCESS;
    }

    private long write(long address, long length) {
        for (long i = 0; i < length; i++) {
            putChar(ram.load(address + i, 1));
        }
        return answer(length);
    }

    private long read(long address, long length) {
        for (long i = 0; i < length; i++) {
            int c = console.getChar();
            if (c < 0) {
                return answer(i);
            }
            ram.store(address + i, 1, c);
        }
        return answer(length);
    }
}
