package dakotaraptor.linux.abi;

import dakotaraptor.os.base.Failure;
import org.jspecify.annotations.Nullable;

/** Why a call fails. The program gets the number, negated. */
public enum Errno {
    EPERM(1),
    ENOENT(2),
    ESRCH(3),
    EINTR(4),
    EIO(5),
    ENXIO(6),
    E2BIG(7),
    ENOEXEC(8),
    EBADF(9),
    ECHILD(10),
    EAGAIN(11),
    ENOMEM(12),
    EACCES(13),
    EFAULT(14),
    EBUSY(16),
    EEXIST(17),
    EXDEV(18),
    ENODEV(19),
    ENOTDIR(20),
    EISDIR(21),
    EINVAL(22),
    ENFILE(23),
    EMFILE(24),
    ENOTTY(25),
    ETXTBSY(26),
    EFBIG(27),
    ENOSPC(28),
    ESPIPE(29),
    EROFS(30),
    EMLINK(31),
    EPIPE(32),
    ERANGE(34),
    EDEADLK(35),
    ENAMETOOLONG(36),
    ENOLCK(37),
    ENOSYS(38),
    ENOTEMPTY(39),
    ELOOP(40),
    EOVERFLOW(75),
    EOPNOTSUPP(95),
    ETIMEDOUT(110);

    private final int number;

    Errno(int number) {
        this.number = number;
    }

    /** What a failure comes to: the kernel's own have only a kind, and any other exception is the disk's. */
    public static Errno of(Exception failure) {
        if (failure instanceof Refusal refusal) {
            return refusal.errno;
        } else if (failure instanceof Failure plain) {
            return switch (plain.kind()) {
                case REFUSED -> EINVAL;
                case BAD_ADDRESS -> EFAULT;
                case EXHAUSTED, STARVED -> ENOMEM;
            };
        }
        return EIO;
    }

    /** The error that a call's result stands for, if any. */
    public static @Nullable Errno ofResult(long result) {
        for (Errno errno : values()) {
            if (result == -errno.number) {
                return errno;
            }
        }
        return null;
    }

    public int number() {
        return number;
    }

    /** The failure to throw. The reason is for logs. */
    public Failure failure(String reason) {
        return new Refusal(this, reason);
    }

    /** Fails with this error if {@code wrong}. */
    public void when(boolean wrong, String reason) throws Failure {
        if (wrong) {
            throw failure(reason);
        }
    }

    private static final class Refusal extends Failure {
        private static final long serialVersionUID = 1;

        private final Errno errno;

        Refusal(Errno errno, String reason) {
            super(reason);
            this.errno = errno;
        }
    }
}
