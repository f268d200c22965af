package dakotaraptor.linux;

import dakotaraptor.linux.abi.Errno;
import dakotaraptor.os.base.Failure;
import java.nio.ByteBuffer;

/** The stack that a thread has set aside for handlers: Linux's {@code stack_t}. */
record SignalStack(long bottom, long size) {
    static final SignalStack NONE = new SignalStack(0, 0);
    static final int SIZE = 3 * Long.BYTES;

    private static final int SS_ONSTACK = 1;
    private static final int SS_DISABLE = 2;
    private static final int MINSIGSTKSZ = 2048;

    static SignalStack get(ByteBuffer struct) throws Failure {
        long bottom = struct.getLong();
        int flags = (int) struct.getLong();
        long size = struct.getLong();
        if (flags == SS_DISABLE) {
            return NONE;
        }
        Errno.EINVAL.when(flags != 0 && flags != SS_ONSTACK, "unknown flags");
        Errno.ENOMEM.when(Long.compareUnsigned(size, MINSIGSTKSZ) < 0, "too small a stack");
        return new SignalStack(bottom, size);
    }

    /** Describes it to a thread whose stack pointer is {@code sp}. */
    ByteBuffer put(ByteBuffer struct, long sp) {
        return struct.putLong(bottom)
                .putLong(size == 0 ? SS_DISABLE : holds(sp) ? SS_ONSTACK : 0)
                .putLong(size);
    }

    boolean holds(long sp) {
        return Long.compareUnsigned(sp - bottom - 1, size) < 0;
    }
}
