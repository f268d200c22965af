package dakotaraptor.os.fs;

import dakotaraptor.os.base.Failure;

/** The flags of {@code open}, read as the book reads them. */
public record OpenFlags(boolean readable, boolean writable, boolean create, boolean truncate) {
    private static final int WRONLY = 1;
    private static final int RDWR = 1 << 1;
    private static final int CREATE = 1 << 9;
    private static final int TRUNC = 1 << 10;

    public static OpenFlags of(long bits) throws Failure {
        if ((bits & ~(WRONLY | RDWR | CREATE | TRUNC)) != 0) {
            throw new Failure("unknown flags 0x" + Long.toHexString(bits));
        }
        return new OpenFlags((bits & WRONLY) == 0, bits != 0, (bits & CREATE) != 0, (bits & (CREATE | TRUNC)) != 0);
    }
}
