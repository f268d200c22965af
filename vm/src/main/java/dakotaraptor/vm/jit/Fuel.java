package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Core;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;

/**
 * Writes the counting of instructions. {@link Core#fuel} is checked on entry and on backward jumps, against the size of
 * the whole region, and is paid once for each straight run. The last few instructions of a slice are therefore
 * declined, and the interpreter stops on the very one.
 */
final class Fuel {
    /** How many instructions before the point being written have not been subtracted from {@link Code#SLACK}. */
    int unpaid;

    private final Code code;
    private final int reserve;

    Fuel(Code code, int regionSize) {
        this.code = code;
        reserve = regionSize;
    }

    /** Takes up the hart's fuel, and jumps to {@code tooLow} if the region might run out. */
    void load(Label tooLow) {
        code.coreField("fuel", "I");
        code.pushInt(reserve);
        code.op(Opcodes.ISUB);
        code.storeInt(Code.SLACK);
        check(tooLow);
    }

    void check(Label tooLow) {
        code.loadInt(Code.SLACK);
        code.jump(Opcodes.IFLT, tooLow);
    }

    void pay() {
        if (unpaid != 0) {
            code.out.visitIincInsn(Code.SLACK, -unpaid);
            unpaid = 0;
        }
    }

    /** Gives the hart what is left. */
    void save() {
        code.constant(RegionClass.Constant.CORE);
        code.loadInt(Code.SLACK);
        code.pushInt(reserve - unpaid);
        code.op(Opcodes.IADD);
        code.out.visitFieldInsn(Opcodes.PUTFIELD, Code.CORE, "fuel", "I");
        unpaid = 0;
    }
}
