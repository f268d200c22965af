package dakotaraptor.vm.debug;

import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Privilege;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;

/** A hart's registers by gdb's numbers: {@code x0..x31}, the pc, {@code f0..f31}, the CSRs, and the privilege. */
public final class Registers {
    public static final int PC = Reg.COUNT;
    public static final int F0 = PC + 1;
    public static final int CSR0 = F0 + Reg.COUNT;
    public static final int PRIVILEGE = CSR0 + Csr.COUNT;

    // The privileges as gdb and the manual number them.
    private static final long USER = 0;
    private static final long SUPERVISOR = 1;
    private static final long MACHINE = 3;

    private final Hart hart;

    Registers(Hart hart) {
        this.hart = hart;
    }

    boolean exists(long number) {
        return (number >= 0 && number < CSR0)
                || number == PRIVILEGE
                || (number >= CSR0 && number < PRIVILEGE && hart.hasCsr((int) number - CSR0));
    }

    long read(int number) {
        if (number < PC) {
            return hart.register(number);
        } else if (number == PC) {
            return hart.pc();
        } else if (number < CSR0) {
            return hart.floatRegister(number - F0);
        } else if (number < PRIVILEGE) {
            return hart.csr(number - CSR0);
        }
        return switch (hart.privilege()) {
            case USER -> USER;
            case SUPERVISOR -> SUPERVISOR;
            case MACHINE -> MACHINE;
        };
    }

    /** Writing the value that a register already has does nothing, so it does not wake a waiting hart. */
    boolean write(int number, long value) {
        if (read(number) == value) {
            return true;
        } else if (number < PC) {
            hart.setRegister(number, value);
        } else if (number == PC) {
            hart.setPc(value);
        } else if (number < CSR0) {
            hart.setFloatRegister(number - F0, value);
        } else if (number < PRIVILEGE) {
            hart.setCsr(number - CSR0, value);
        } else if (value == USER || value == SUPERVISOR || value == MACHINE) {
            hart.setPrivilege(
                    value == USER ? Privilege.USER : value == MACHINE ? Privilege.MACHINE : Privilege.SUPERVISOR);
        } else {
            return false;
        }
        return true;
    }
}
