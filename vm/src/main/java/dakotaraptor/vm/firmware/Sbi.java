package dakotaraptor.vm.firmware;

import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Privilege;
import dakotaraptor.vm.device.MemoryMap;
import dakotaraptor.vm.device.Power;
import dakotaraptor.vm.device.Uart;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.memory.Ram;

/**
 * The built-in firmware: version 2.0 of the Supervisor Binary Interface for one hart. It is Java, so it takes no guest
 * memory and no guest time, and the hart never enters machine mode. {@link #start} does what real firmware does before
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

    private static final long SUCCESS = 0;
    private static final long FAILED = -1;
    private static final long NOT_SUPPORTED = -2;
    private static final long INVALID_PARAM = -3;
    private static final long INVALID_ADDRESS = -5;
    private static final long ALREADY_AVAILABLE = -6;

    private static final long ALL_HARTS = -1;
    private static final int RETENTIVE_SUSPEND = 0;
    private static final int NON_RETENTIVE_SUSPEND = 0x8000_0000;
    private static final int SHUTDOWN = 0;
    private static final int WARM_REBOOT = 2;
    private static final int SYSTEM_FAILURE = 1;
    private static final int MAX_CONSOLE_WRITE = 1 << 16;

    private static final long SSTATUS_SIE = 1 << 1;
    private static final long SSTATUS_FS_INITIAL = 1 << 13;
    private static final long SSIP = 1 << 1;
    private static final long SUPERVISOR_INTERRUPTS = 0x222;
    private static final long ALL_BUT_FIRMWARE_CALLS = 0xb1ff;
    private static final long MENVCFG_STCE = 1L << 63;
    private static final long PMP_NAPOT_RWX = 0x1f;

    private final Hart hart;
    private final Ram ram;
    private final Uart console;
    private final Power power;

    /** The second result of the call in progress, for {@code a1}. */
    private long value;

    public Sbi(Hart hart, Ram ram, Uart console, Power power) {
        this.hart = hart;
        this.ram = ram;
        this.console = console;
        this.power = power;
    }

    /** Hands the hart to supervisor mode, with its traps, the counters, the timer and all of memory. */
    public void start() {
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
        long error = call(
                extension, hart.register(Reg.A6), hart.register(Reg.A0), hart.register(Reg.A1), hart.register(Reg.A2));
        hart.setRegister(Reg.A0, error);
        if (!isLegacy(extension)) {
            hart.setRegister(Reg.A1, value);
        }
    }

    /** Makes a call without touching registers, and returns what belongs in {@code a0}. */
    public long call(long extension, long function, long a0, long a1, long a2) {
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
            case IPI -> function == 0 ? sendIpi(a0, a1) : NOT_SUPPORTED;
            case RFENCE -> remoteFence((int) function, a0, a1);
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
            case LEGACY_CLEAR_IPI -> clearIpi();
            case LEGACY_SEND_IPI -> legacySendIpi(a0);
            case LEGACY_FENCE_I, LEGACY_SFENCE_VMA, LEGACY_SFENCE_VMA_ASID -> remoteFence(1, 0, ALL_HARTS);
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

    private long sendIpi(long mask, long base) {
        if (namesAnotherHart(mask, base)) {
            return INVALID_PARAM;
        }
        if (mask != 0 || base == ALL_HARTS) {
            hart.setCsr(Csr.SIP, hart.csr(Csr.SIP) | SSIP);
        }
        return SUCCESS;
    }

    /** The mask is in the caller's address space, and a null pointer means every hart. */
    private long legacySendIpi(long maskAddress) {
        if (maskAddress == 0) {
            return sendIpi(0, ALL_HARTS);
        }
        long physical = hart.debugTranslate(maskAddress);
        return ram.contains(physical, 1) ? sendIpi(ram.load(physical, 1) & 1, 0) : INVALID_ADDRESS;
    }

    private long clearIpi() {
        long pending = hart.csr(Csr.SIP);
        hart.setCsr(Csr.SIP, pending & ~SSIP);
        return (pending & SSIP) != 0 ? 1 : 0;
    }

    private static boolean namesAnotherHart(long mask, long base) {
        return base != ALL_HARTS && (base == 0 ? mask & ~1L : mask) != 0;
    }

    /** Function 0 is {@code fence.i}, which this hart never needs; 1 and 2 are {@code sfence.vma}. */
    private long remoteFence(int function, long mask, long base) {
        if (function < 0 || function > 2) {
            return NOT_SUPPORTED;
        }
        if (namesAnotherHart(mask, base)) {
            return INVALID_PARAM;
        }
        if (function != 0) {
            hart.flushTlb();
        }
        return SUCCESS;
    }

    private long hartState(int function, long a0, long resumeAddress, long opaque) {
        return switch (function) {
            case 0 -> a0 == 0 ? ALREADY_AVAILABLE : INVALID_PARAM; // Start.
            case 1 -> FAILED; // Stop: no other hart could ever start this one again.
            case 2 -> a0 == 0 ? answer(0) : INVALID_PARAM; // Status: started.
            case 3 -> suspend((int) a0, resumeAddress, opaque);
            default -> NOT_SUPPORTED;
        };
    }

    private long suspend(int type, long resumeAddress, long opaque) {
        if (type == RETENTIVE_SUSPEND) {
            power.suspend(() -> {});
        } else if (type != NON_RETENTIVE_SUSPEND) {
            return INVALID_PARAM;
        } else if (!ram.contains(resumeAddress, Short.BYTES) || resumeAddress % Short.BYTES != 0) {
            return INVALID_ADDRESS;
        } else {
            power.suspend(() -> resumeAt(resumeAddress, opaque));
        }
        return SUCCESS;
    }

    private void resumeAt(long address, long opaque) {
        hart.setCsr(Csr.SATP, 0);
        hart.setCsr(Csr.SSTATUS, hart.csr(Csr.SSTATUS) & ~SSTATUS_SIE);
        hart.setRegister(Reg.A0, 0);
        hart.setRegister(Reg.A1, opaque);
        hart.setPc(address);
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
