package dakotaraptor.vm.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.isa.Assembler;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Program;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.memory.Bus;
import dakotaraptor.vm.memory.Ram;

/** Two harts with a little RAM, open PMP and no board. Time is the number of instructions executed. */
public final class Rig implements Platform {
    // Page-table entry flags.
    public static final int R = 2;
    public static final int W = 4;
    public static final int X = 8;
    public static final int U = 16;
    public static final int A = 64;
    public static final int D = 128;

    public static final long PAGE = Ram.PAGE_SIZE;
    public static final long CODE = Ram.BASE;

    /** The first of 64 frames that are free for a test's data. */
    public static final long DATA = Ram.BASE + 0x4_0000;

    /** Where {@link #run} points {@code mtvec}. The run ends there. */
    public static final long HANDLER = Ram.BASE + 0x3_f000;

    private static final long TABLES = Ram.BASE + 0x8_0000;
    private static final long MAX_INSTRUCTIONS = 50_000_000;

    public final Ram ram = new Ram(4 << 20);
    public final Bus bus = new Bus();
    public final Harts harts = new Harts(2, ram, bus, this, 0, true);
    public final Hart hart = harts.hart();

    private long nextTable = TABLES;

    public Rig(Engine engine) {
        hart.useEngine(engine);
        for (int id = harts.count() - 1; id >= 0; id--) {
            harts.select(id);
            hart.setCsr(Csr.PMPADDR0 + 15, -1);
            hart.setCsr(Csr.PMPCFG0 + 2, 0x1fL << 56);
            hart.setCsr(Csr.MTVEC, HANDLER);
        }
        load("csrw mie, zero; wfi", HANDLER);
    }

    @Override
    public long time() {
        return hart.executed();
    }

    @Override
    public boolean supervisorCall() {
        return false;
    }

    public Program load(String source, long address) {
        Program program = Assembler.assemble(source, address);
        ram.write(address, program.bytes(), 0, program.bytes().length);
        return program;
    }

    /** Runs {@code source} and then an {@code ebreak}, until the first trap into machine mode. */
    public Program run(Privilege privilege, String source) {
        Program program = load(source + "\nebreak", CODE);
        runAt(privilege, CODE);
        return program;
    }

    public void runAt(Privilege privilege, long pc) {
        hart.setPrivilege(privilege);
        hart.setPc(pc);
        long limit = hart.executed() + MAX_INSTRUCTIONS;
        while (!hart.isWaiting() && !hart.isStuck() && hart.executed() < limit) {
            hart.run(limit);
        }
        assertThat(hart.executed()).as("the program ends").isLessThan(limit);
    }

    /** Runs {@code source}, which must not trap, and returns {@code a0}. */
    public long evaluate(Privilege privilege, String source) {
        run(privilege, source);
        assertThat(Cause.describe(cause())).isEqualTo("breakpoint");
        return get("a0");
    }

    public long evaluate(String source) {
        return evaluate(Privilege.MACHINE, source);
    }

    public void assertTrap(long cause, long tval) {
        assertThat(Cause.describe(cause())).isEqualTo(Cause.describe(cause));
        assertThat(hart.csr(Csr.MTVAL)).as("mtval").isEqualTo(tval);
    }

    public long cause() {
        return hart.csr(Csr.MCAUSE);
    }

    public long get(String register) {
        return hart.register(Reg.number(register));
    }

    public void set(String register, long value) {
        hart.setRegister(Reg.number(register), value);
    }

    /** Makes an address space in which supervisor mode sees RAM where it is, and returns its {@code satp}. */
    public long newSpace(int asid) {
        long satp = 8L << 60 | (long) asid << 44 | newTable() >> 12;
        map(satp, Ram.BASE, Ram.BASE, R | W | X, 2);
        return satp;
    }

    /** Makes such a space the present one. */
    public long enterSpace(int asid) {
        long satp = newSpace(asid);
        hart.setCsr(Csr.SATP, satp);
        return satp;
    }

    /** Maps a 4 KiB page and returns the address of its entry. */
    public long map(long satp, long virtual, long physical, int flags) {
        return map(satp, virtual, physical, flags, 0);
    }

    public long map(long satp, long virtual, long physical, int flags, int level) {
        long table = (satp & ((1L << 44) - 1)) << 12;
        for (int i = 2; ; i--) {
            long entry = table + (virtual >> (12 + 9 * i) & 511) * 8;
            if (i == level) {
                ram.storeWord(entry, entry(physical, flags));
                return entry;
            } else if (ram.loadWord(entry) == 0) {
                ram.storeWord(entry, entry(newTable(), 0));
            }
            table = ram.loadWord(entry) >> 10 << 12;
        }
    }

    public static long entry(long physical, int flags) {
        return physical >> 12 << 10 | flags | 1;
    }

    private long newTable() {
        nextTable += PAGE;
        return nextTable - PAGE;
    }
}
