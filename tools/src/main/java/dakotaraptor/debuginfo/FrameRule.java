package dakotaraptor.debuginfo;

import dakotaraptor.vm.isa.Reg;

/** How to get from one instruction's registers to those of its caller. Its makers change a {@link #copy}. */
final class FrameRule {
    static final int REGISTERS = 32;

    /** The top of the frame is this register plus {@link #offset}. */
    int base = Reg.SP;

    long offset;

    /** Where each register is saved, counted from the top; 0 for one that still has the caller's value. */
    final int[] savedAt = new int[REGISTERS];

    /** It has no caller, or none that can be found. */
    boolean outermost;

    FrameRule copy() {
        FrameRule copy = new FrameRule();
        copy.base = base;
        copy.offset = offset;
        copy.outermost = outermost;
        System.arraycopy(savedAt, 0, copy.savedAt, 0, REGISTERS);
        return copy;
    }
}
