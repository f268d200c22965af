package dakotaraptor.linux;

import dakotaraptor.linux.file.Client;
import dakotaraptor.linux.file.LockCalls;
import dakotaraptor.linux.file.NameCalls;
import dakotaraptor.linux.file.OpenCalls;
import dakotaraptor.linux.file.PollCalls;
import dakotaraptor.linux.file.StatusCalls;
import dakotaraptor.linux.file.TransferCalls;
import dakotaraptor.linux.file.TransferCalls.Buffers;
import dakotaraptor.linux.file.TransferCalls.Way;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Step;

/** Sends a call on files to the code that serves it, in {@link dakotaraptor.linux.file}. */
final class FileCalls {
    private FileCalls() {}

    static Step serve(LinuxThread caller, Call call, long a0, long a1, long a2, long a3) throws Failure {
        Client client = client(caller);
        int fd = (int) a0;
        return switch (call) {
            case OPENAT -> OpenCalls.openat(client, fd, a1, (int) a2, (int) a3);
            case CLOSE -> OpenCalls.close(client, fd);
            case DUP -> OpenCalls.dup(client, fd);
            case DUP3 -> OpenCalls.dup3(client, fd, (int) a1, (int) a2);
            case PIPE2 -> OpenCalls.pipe2(client, a0, (int) a1);
            case FCNTL -> OpenCalls.fcntl(client, fd, (int) a1, a2);
            case FLOCK -> LockCalls.flock(client, fd, (int) a1);
            case IOCTL -> OpenCalls.ioctl(client, fd, (int) a1, a2);
            case READ -> TransferCalls.transfer(client, Way.READ, Buffers.ONE);
            case WRITE -> TransferCalls.transfer(client, Way.WRITE, Buffers.ONE);
            case READV -> TransferCalls.transfer(client, Way.READ, Buffers.MANY);
            case WRITEV -> TransferCalls.transfer(client, Way.WRITE, Buffers.MANY);
            case PREAD64 -> TransferCalls.transferAt(client, Way.READ, Buffers.ONE);
            case PWRITE64 -> TransferCalls.transferAt(client, Way.WRITE, Buffers.ONE);
            case PREADV -> TransferCalls.transferAt(client, Way.READ, Buffers.MANY);
            case PWRITEV -> TransferCalls.transferAt(client, Way.WRITE, Buffers.MANY);
            case LSEEK -> TransferCalls.lseek(client, fd, a1, (int) a2);
            case TRUNCATE -> TransferCalls.truncate(client, a0, a1);
            case FTRUNCATE -> TransferCalls.ftruncate(client, fd, a1);
            case FALLOCATE -> TransferCalls.fallocate(client, fd, (int) a1, a2, a3);
            case SYNC -> TransferCalls.sync(client);
            case FSYNC, FDATASYNC -> TransferCalls.fsync(client, fd);
            case PPOLL -> PollCalls.ppoll(client, a0, (int) a1, a2, a3, caller.arg(4));
            case PSELECT6 -> PollCalls.pselect6(client);
            case MKDIRAT -> NameCalls.mkdirat(client, fd, a1, (int) a2);
            case MKNODAT -> NameCalls.mknodat(client, fd, a1, (int) a2);
            case SYMLINKAT -> NameCalls.symlinkat(client, a0, (int) a1, a2);
            case LINKAT -> NameCalls.linkat(client, fd, a1, (int) a2, a3, (int) caller.arg(4));
            case UNLINKAT -> NameCalls.unlinkat(client, fd, a1, (int) a2);
            case RENAMEAT2 -> NameCalls.renameat2(client, fd, a1, (int) a2, a3, (int) caller.arg(4));
            case READLINKAT -> NameCalls.readlinkat(client, fd, a1, a2, (int) a3);
            case GETDENTS64 -> NameCalls.getdents64(client, fd, a1, (int) a2);
            case GETCWD -> NameCalls.getcwd(client, a0, a1);
            case CHDIR -> NameCalls.chdir(client, a0);
            case FCHDIR -> NameCalls.fchdir(client, fd);
            case FSTAT -> StatusCalls.fstat(client, fd, a1);
            case NEWFSTATAT -> StatusCalls.newfstatat(client, fd, a1, a2, (int) a3);
            case STATFS -> StatusCalls.statfs(client, a0, a1);
            case FSTATFS -> StatusCalls.fstatfs(client, fd, a1);
            case FACCESSAT -> StatusCalls.faccessat(client, fd, a1, (int) a2, 0);
            case FACCESSAT2 -> StatusCalls.faccessat(client, fd, a1, (int) a2, (int) a3);
            case UMASK -> StatusCalls.umask(client, (int) a0);
            case FCHMOD -> StatusCalls.fchmod(client, fd, (int) a1);
            case FCHMODAT -> StatusCalls.fchmodat(client, fd, a1, (int) a2);
            case UTIMENSAT -> StatusCalls.utimensat(client, fd, a1, a2, (int) a3);
            default -> throw new IllegalStateException("nothing serves " + call.label());
        };
    }

    static Client client(LinuxThread caller) {
        Inheritance inherited = caller.process.inheritance;
        int user = inherited.user.effective();
        return new Client(caller, caller.linux().files(), inherited.files, user, inherited.mostDescriptors());
    }
}
