package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Core;
import org.objectweb.asm.Opcodes;

/**
 * Keeps guest registers in JVM locals while a region is written. A register is loaded when it is first read, and a new
 * value is saved before anything that could leave the straight path. So an exit has nothing to save, and a fault is
 * precise. Only a tight loop leaves the saving to its exits: see {@link Node#unsaved}.
 */
final class RegisterLocals {
    /** The registers whose local holds their value at the point being written. */
    long cached;

    /** Those whose local is newer than {@link Core#registers}. */
    long dirty;

    private final Code code;
    private final int[] locals;

    RegisterLocals(Code code, long used) {
        this.code = code;
        locals = code.declare(used);
    }

    /** Pushes a register's value. */
    void read(int register) {
        if (register == 0) {
            code.push(0);
        } else {
            cache(Node.bit(register));
            code.load(locals[register]);
        }
    }

    /** Pops a register's new value. */
    void write(int register) {
        if (register == Core.DISCARD) {
            code.op(Opcodes.POP2);
        } else {
            code.store(locals[register]);
            cached |= Node.bit(register);
            dirty |= Node.bit(register);
        }
    }

    void cache(long registers) {
        for (long rest = registers & ~cached; rest != 0; rest &= rest - 1) {
            int register = Long.numberOfTrailingZeros(rest);
            element(register);
            code.op(Opcodes.LALOAD);
            code.store(locals[register]);
        }
        cached |= registers;
    }

    void save() {
        saveAllBut(0);
    }

    void saveAllBut(long spared) {
        long rest = dirty & ~spared;
        dirty &= spared;
        for (; rest != 0; rest &= rest - 1) {
            int register = Long.numberOfTrailingZeros(rest);
            element(register);
            code.load(locals[register]);
            code.op(Opcodes.LASTORE);
        }
    }

    private void element(int register) {
        code.constant(RegionClass.Constant.REGISTERS);
        code.pushInt(register);
    }
}
