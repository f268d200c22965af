package dakotaraptor.vm.isa;

import org.jspecify.annotations.Nullable;

/** The numbers and names of the control and status registers. */
public final class Csr {
    public static final int FFLAGS = 0x001;
    public static final int FRM = 0x002;
    public static final int FCSR = 0x003;
    public static final int SSTATUS = 0x100;
    public static final int SIE = 0x104;
    public static final int STVEC = 0x105;
    public static final int SCOUNTEREN = 0x106;
    public static final int SENVCFG = 0x10a;
    public static final int SSCRATCH = 0x140;
    public static final int SEPC = 0x141;
    public static final int SCAUSE = 0x142;
    public static final int STVAL = 0x143;
    public static final int SIP = 0x144;
    public static final int STIMECMP = 0x14d;
    public static final int SATP = 0x180;
    public static final int MSTATUS = 0x300;
    public static final int MISA = 0x301;
    public static final int MEDELEG = 0x302;
    public static final int MIDELEG = 0x303;
    public static final int MIE = 0x304;
    public static final int MTVEC = 0x305;
    public static final int MCOUNTEREN = 0x306;
    public static final int MENVCFG = 0x30a;
    public static final int MCOUNTINHIBIT = 0x320;
    public static final int MSCRATCH = 0x340;
    public static final int MEPC = 0x341;
    public static final int MCAUSE = 0x342;
    public static final int MTVAL = 0x343;
    public static final int MIP = 0x344;
    public static final int TSELECT = 0x7a0;
    public static final int TDATA1 = 0x7a1;
    public static final int TDATA2 = 0x7a2;
    public static final int TDATA3 = 0x7a3;
    public static final int TINFO = 0x7a4;
    public static final int MCYCLE = 0xb00;
    public static final int MINSTRET = 0xb02;
    public static final int CYCLE = 0xc00;
    public static final int TIME = 0xc01;
    public static final int INSTRET = 0xc02;
    public static final int MVENDORID = 0xf11;
    public static final int MARCHID = 0xf12;
    public static final int MIMPID = 0xf13;
    public static final int MHARTID = 0xf14;
    public static final int MCONFIGPTR = 0xf15;

    // The first register of each numbered family.
    public static final int MHPMEVENT3 = 0x323;
    public static final int PMPCFG0 = 0x3a0;
    public static final int PMPADDR0 = 0x3b0;
    public static final int MHPMCOUNTER3 = 0xb03;
    public static final int HPMCOUNTER3 = 0xc03;

    /** How many numbers there are. */
    public static final int COUNT = 4096;

    private Csr() {}

    /** The name in lower case, or null for a number that has none here. */
    public static @Nullable String name(int number) {
        return switch (number) {
            case FFLAGS -> "fflags";
            case FRM -> "frm";
            case FCSR -> "fcsr";
            case SSTATUS -> "sstatus";
            case SIE -> "sie";
            case STVEC -> "stvec";
            case SCOUNTEREN -> "scounteren";
            case SENVCFG -> "senvcfg";
            case SSCRATCH -> "sscratch";
            case SEPC -> "sepc";
            case SCAUSE -> "scause";
            case STVAL -> "stval";
            case SIP -> "sip";
            case STIMECMP -> "stimecmp";
            case SATP -> "satp";
            case MSTATUS -> "mstatus";
            case MISA -> "misa";
            case MEDELEG -> "medeleg";
            case MIDELEG -> "mideleg";
            case MIE -> "mie";
            case MTVEC -> "mtvec";
            case MCOUNTEREN -> "mcounteren";
            case MENVCFG -> "menvcfg";
            case MCOUNTINHIBIT -> "mcountinhibit";
            case MSCRATCH -> "mscratch";
            case MEPC -> "mepc";
            case MCAUSE -> "mcause";
            case MTVAL -> "mtval";
            case MIP -> "mip";
            case TSELECT -> "tselect";
            case TDATA1 -> "tdata1";
            case TDATA2 -> "tdata2";
            case TDATA3 -> "tdata3";
            case TINFO -> "tinfo";
            case MCYCLE -> "mcycle";
            case MINSTRET -> "minstret";
            case CYCLE -> "cycle";
            case TIME -> "time";
            case INSTRET -> "instret";
            case MVENDORID -> "mvendorid";
            case MARCHID -> "marchid";
            case MIMPID -> "mimpid";
            case MHARTID -> "mhartid";
            case MCONFIGPTR -> "mconfigptr";
            default -> familyName(number);
        };
    }

    /** The register called {@code name}, or -1. */
    public static int number(String name) {
        for (int number = 0; number < COUNT; number++) {
            if (name.equals(name(number))) {
                return number;
            }
        }
        return -1;
    }

    private static @Nullable String familyName(int number) {
        if (number >= PMPCFG0 && number < PMPADDR0) {
            return "pmpcfg" + (number - PMPCFG0);
        } else if (number >= PMPADDR0 && number < PMPADDR0 + 64) {
            return "pmpaddr" + (number - PMPADDR0);
        }
        int counter = number & 31;
        return counter < 3
                ? null
                : switch (number - counter + 3) {
                    case MHPMEVENT3 -> "mhpmevent" + counter;
                    case MHPMCOUNTER3 -> "mhpmcounter" + counter;
                    case HPMCOUNTER3 -> "hpmcounter" + counter;
                    default -> null;
                };
    }
}
