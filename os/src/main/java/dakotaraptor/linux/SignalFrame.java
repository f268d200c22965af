package dakotaraptor.linux;

import static dakotaraptor.os.mm.PageTableEntry.R;
import static dakotaraptor.os.mm.PageTableEntry.X;

import dakotaraptor.linux.abi.Errno;
import dakotaraptor.os.arch.TrapContext;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.LazyArea;
import dakotaraptor.os.mm.MapArea;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.signal.SentSignal;
import dakotaraptor.os.sync.Step;
import dakotaraptor.vm.isa.Reg;
import java.nio.ByteBuffer;

/**
 * How a handler is called: the thread's registers go on its stack, and the handler returns to code that asks for them
 * back. libgcc's unwinder knows that code and this layout, so both are exactly Linux's. The frame holds only what the
 * program could set by itself, so forging one gains nothing.
 *
 * <pre>
 * siginfo_t, then ucontext_t: flags, link, stack_t, mask ... pc, x1..x31, f0..f31, fcsr ...
 * </pre>
 */
final class SignalFrame {
    private static final int LI_A7_139 = 0x08b0_0893;
    private static final int ECALL = 0x0000_0073;

    /** The page that handlers return to. */
    static final LazyArea RETURN_PAGE = new LazyArea(
            MapArea.Kind.MAPPING,
            AddressSpace.STACK_TOP + Layout.PAGE_SIZE,
            Layout.USER_END,
            R | X,
            (offset, page) -> UserMemory.fields(page).putInt(LI_A7_139).putInt(ECALL),
            0);

    private static final int CONTEXT = SigInfo.SIZE;
    private static final int STACK = CONTEXT + 16;
    private static final int MASK = CONTEXT + 40;
    private static final int REGISTERS = CONTEXT + 176;
    private static final int SIZE = CONTEXT + 960;
    private static final int REGISTER_COUNT = 32;
    private static final int FCSR_BITS = 0xff;
    private static final int ALIGNMENT = 16;

    private SignalFrame() {}

    /** Has the thread go on in a handler. If this fails, its registers are as they were. */
    static void push(LinuxThread thread, SentSignal signal, SigAction action, long maskAfter) throws Failure {
        TrapContext cx = thread.task().trapCx();
        SignalStack stack = thread.signalStack;
        long sp = cx.x(Reg.SP);
        Errno.EFAULT.when(stack.holds(sp) && !stack.holds(sp - SIZE), "the signal stack is full");
        boolean moves = action.has(SigAction.SA_ONSTACK) && stack.size() != 0 && !stack.holds(sp);
        long address = ((moves ? stack.bottom() + stack.size() : sp) - SIZE) & -ALIGNMENT;

        byte[] bytes = new byte[SIZE];
        ByteBuffer frame = UserMemory.fields(bytes).put(SigInfo.bytes(signal));
        stack.put(frame.position(STACK), sp).putLong(MASK, maskAfter);
        frame.position(REGISTERS).putLong(cx.sepc());
        for (int register = Reg.RA; register < REGISTER_COUNT; register++) {
            frame.putLong(cx.x(register));
        }
        for (int register = 0; register < REGISTER_COUNT; register++) {
            frame.putLong(cx.f(register));
        }
        frame.putInt((int) cx.fcsr());
        thread.memory().write(address, bytes);

        cx.setSepc(action.handler());
        cx.setX(Reg.SP, address);
        cx.setX(Reg.RA, RETURN_PAGE.start());
        cx.setX(Reg.A0, signal.number());
        cx.setX(Reg.A1, address);
        cx.setX(Reg.A2, address + CONTEXT);
    }

    /** {@code rt_sigreturn}. */
    static Step pop(LinuxThread thread) {
        TrapContext cx = thread.task().trapCx();
        long a0 = cx.x(Reg.A0);
        ByteBuffer frame;
        try {
            frame = thread.read(cx.x(Reg.SP), SIZE);
        } catch (Failure unreadable) {
            Faults.badFrame(thread, unreadable);
            return Step.done(a0);
        }
        thread.setMask(frame.getLong(MASK));
        cx.setSepc(frame.position(REGISTERS).getLong());
        for (int register = Reg.RA; register < REGISTER_COUNT; register++) {
            cx.setX(register, frame.getLong());
        }
        for (int register = 0; register < REGISTER_COUNT; register++) {
            cx.setF(register, frame.getLong());
        }
        cx.setFcsr(frame.getInt() & FCSR_BITS);
        thread.leaveHandler();
        return Step.done(cx.x(Reg.A0));
    }
}
