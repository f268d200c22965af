package dakotaraptor.linux;

import dakotaraptor.linux.abi.Sig;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.signal.SentSignal;
import java.nio.ByteBuffer;

/**
 * Linux's {@code siginfo_t}. A signal's source is the first word of its union: a sender's PID and user, a faulting
 * address, or a timer and its overruns. Its value is the second: what {@code sigqueue} sent, or a child's status.
 */
final class SigInfo {
    static final int SIZE = 128;

    static final int SI_USER = 0;
    static final int SI_TIMER = -2;
    static final int SI_TKILL = -6;
    static final int SI_KERNEL = 0x80;

    private static final int CODE = 8;
    private static final int SOURCE = 16;
    private static final int VALUE = 24;

    private SigInfo() {}

    static SentSignal from(LinuxProcess sender, int number, int cause) {
        long source = sender.pid() | (long) sender.inheritance.user.real() << Integer.SIZE;
        return new SentSignal(number, number >= Sig.RTMIN, cause, source, 0);
    }

    static SentSignal fromKernel(int number) {
        return new SentSignal(number, false, SI_KERNEL, 0, 0);
    }

    static SentSignal get(int number, ByteBuffer struct) {
        return new SentSignal(
                number, number >= Sig.RTMIN, struct.getInt(CODE), struct.getLong(SOURCE), struct.getLong(VALUE));
    }

    static byte[] bytes(SentSignal signal) {
        return UserMemory.fields(new byte[SIZE])
                .putInt(0, signal.number())
                .putInt(CODE, signal.cause())
                .putLong(SOURCE, signal.source())
                .putLong(VALUE, signal.value())
                .array();
    }
}
