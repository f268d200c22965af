package dakotaraptor.linux.file;

/** The bits of {@code open}, of the {@code *at} calls and of {@code poll}, from Linux's {@code asm-generic}. */
final class Flags {
    static final int O_RDONLY = 0;
    static final int O_WRONLY = 1;
    static final int O_RDWR = 2;
    static final int O_ACCMODE = 3;
    static final int O_CREAT = 0x40;
    static final int O_EXCL = 0x80;
    static final int O_TRUNC = 0x200;
    static final int O_APPEND = 0x400;
    static final int O_NONBLOCK = 0x800;
    static final int O_DSYNC = 0x1000;
    static final int O_LARGEFILE = 0x8000;
    static final int O_DIRECTORY = 0x1_0000;
    static final int O_NOFOLLOW = 0x2_0000;
    static final int O_CLOEXEC = 0x8_0000;
    static final int O_SYNC = 0x10_0000;
    static final int O_PATH = 0x20_0000;
    static final int O_TMPFILE = 0x40_0000;

    static final int AT_FDCWD = -100;
    static final int AT_SYMLINK_NOFOLLOW = 0x100;
    static final int AT_REMOVEDIR = 0x200;
    static final int AT_SYMLINK_FOLLOW = 0x400;
    static final int AT_NO_AUTOMOUNT = 0x800;
    static final int AT_EMPTY_PATH = 0x1000;

    static final int POLLIN = 0x1;
    static final int POLLPRI = 0x2;
    static final int POLLOUT = 0x4;
    static final int POLLERR = 0x8;
    static final int POLLHUP = 0x10;
    static final int POLLNVAL = 0x20;
    static final int POLLRDNORM = 0x40;
    static final int POLLWRNORM = 0x100;

    private Flags() {}

    static boolean has(long flags, int bits) {
        return (flags & bits) != 0;
    }

    static boolean reads(int flags) {
        return (flags & O_PATH) == 0 && ((flags & O_ACCMODE) == O_RDONLY || (flags & O_ACCMODE) == O_RDWR);
    }

    static boolean writes(int flags) {
        return (flags & O_PATH) == 0 && ((flags & O_ACCMODE) == O_WRONLY || (flags & O_ACCMODE) == O_RDWR);
    }
}
