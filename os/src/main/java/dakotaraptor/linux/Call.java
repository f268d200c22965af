package dakotaraptor.linux;

import static dakotaraptor.linux.Call.Area.FILE;
import static dakotaraptor.linux.Call.Area.MEMORY;
import static dakotaraptor.linux.Call.Area.PROCESS;
import static dakotaraptor.linux.Call.Area.SCHED;
import static dakotaraptor.linux.Call.Area.SIGNAL;
import static dakotaraptor.linux.Call.Area.SYSTEM;
import static dakotaraptor.linux.Call.Area.TIME;
import static dakotaraptor.linux.Call.Support.ACCEPTED;
import static dakotaraptor.linux.Call.Support.DECLINED;
import static dakotaraptor.linux.Call.Support.PARTIAL;

import java.util.List;
import java.util.Locale;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Every Linux call that the kernel knows, and how fully it supports it. The log is made from this table, and a test
 * holds the manual to it. To add a call, give it a line here and a line in {@link Dispatch}.
 */
public enum Call {
    OPENAT(56, FILE, "fd path flags mode"),
    CLOSE(57, FILE, "fd"),
    DUP(23, FILE, "fd"),
    DUP3(24, FILE, "fd new_fd flags"),
    PIPE2(59, FILE, "address flags", PARTIAL, "No `O_DIRECT`"),
    FCNTL(25, FILE, "fd command address", PARTIAL, "Duplicates, flags, record locks and `F_GETPIPE_SZ`"),
    FLOCK(32, FILE, "fd operation", PARTIAL, "Not on a pipe or the console"),
    IOCTL(29, FILE, "fd request address", PARTIAL, "`TCGETS`, `TCSETS*`, `TCFLSH`, `TCSBRK`, `TIOCGWINSZ` and `FIO*`"),
    READ(63, FILE, "fd buffer length"),
    WRITE(64, FILE, "fd buffer length"),
    READV(65, FILE, "fd vector count"),
    WRITEV(66, FILE, "fd vector count"),
    PREAD64(67, FILE, "fd buffer length offset"),
    PWRITE64(68, FILE, "fd buffer length offset"),
    PREADV(69, FILE, "fd vector count offset"),
    PWRITEV(70, FILE, "fd vector count offset"),
    LSEEK(62, FILE, "fd offset whence"),
    TRUNCATE(45, FILE, "path length"),
    FTRUNCATE(46, FILE, "fd length"),
    FALLOCATE(47, FILE, "fd mode offset length", PARTIAL, "Only makes a file longer"),
    SYNC(81, FILE, ""),
    FSYNC(82, FILE, "fd"),
    FDATASYNC(83, FILE, "fd"),
    PPOLL(73, FILE, "address count timeout set size"),
    PSELECT6(72, FILE, "count address address2 address3 timeout set"),
    MKDIRAT(34, FILE, "fd path mode", PARTIAL, "Not on the disk"),
    MKNODAT(33, FILE, "fd path mode", PARTIAL, "Plain files, and FIFOs in memory"),
    SYMLINKAT(36, FILE, "path fd path2", PARTIAL, "Not on the disk"),
    LINKAT(37, FILE, "fd path new_fd path2 flags", PARTIAL, "Not on the disk"),
    UNLINKAT(35, FILE, "fd path flags"),
    RENAMEAT2(276, FILE, "fd path new_fd path2 flags", PARTIAL, "Of the flags, `RENAME_NOREPLACE`"),
    READLINKAT(78, FILE, "fd path buffer length"),
    GETDENTS64(61, FILE, "fd buffer length"),
    GETCWD(17, FILE, "buffer length"),
    CHDIR(49, FILE, "path"),
    FCHDIR(50, FILE, "fd"),
    FSTAT(80, FILE, "fd buffer"),
    NEWFSTATAT(79, FILE, "fd path buffer flags"),
    STATX(291, FILE, "fd path flags mask buffer", DECLINED),
    STATFS(43, FILE, "path buffer"),
    FSTATFS(44, FILE, "fd buffer"),
    FACCESSAT(48, FILE, "fd path mode"),
    FACCESSAT2(439, FILE, "fd path mode flags"),
    UMASK(166, FILE, "mask"),
    FCHMOD(52, FILE, "fd mode", PARTIAL, "Changes nothing on the disk"),
    FCHMODAT(53, FILE, "fd path mode", PARTIAL, "Changes nothing on the disk"),
    UTIMENSAT(88, FILE, "fd path time flags", PARTIAL, "Sets a file's one time. Changes nothing on the disk"),

    EXIT(93, PROCESS, "code"),
    EXIT_GROUP(94, PROCESS, "code"),
    CLONE(
            220,
            PROCESS,
            "flags stack parent_tid tls child_tid",
            PARTIAL,
            "Makes threads, `fork` and `vfork`. No other mixture of sharing, and no namespaces"),
    CLONE3(435, PROCESS, "address size", DECLINED),
    EXECVE(221, PROCESS, "path argv envp", PARTIAL, "Static ELF files of either kind. No `#!` scripts"),
    WAIT4(260, PROCESS, "pid status options usage"),
    WAITID(95, PROCESS, "type id info options usage", PARTIAL, "No `P_PIDFD`"),
    GETPID(172, PROCESS, ""),
    GETPPID(173, PROCESS, ""),
    GETTID(178, PROCESS, ""),
    SETPGID(154, PROCESS, "pid group"),
    GETPGID(155, PROCESS, "pid"),
    SETSID(157, PROCESS, ""),
    GETSID(156, PROCESS, "pid"),
    PRCTL(167, PROCESS, "option address", PARTIAL, "`PR_SET_NAME` and `PR_GET_NAME`"),
    RSEQ(293, PROCESS, "address length flags", DECLINED),

    FUTEX(
            98,
            Area.SYNC,
            "address operation value timeout address2 bits",
            PARTIAL,
            "No `FUTEX_*_REQUEUE_PI`. The `PI` locks lend no priority"),
    SET_TID_ADDRESS(96, Area.SYNC, "address"),
    SET_ROBUST_LIST(99, Area.SYNC, "address length"),

    BRK(214, MEMORY, "address"),
    MMAP(
            222,
            MEMORY,
            "address length protection flags fd offset",
            PARTIAL,
            "No huge pages. `MAP_POPULATE` and `MAP_GROWSDOWN` do nothing"),
    MUNMAP(215, MEMORY, "address length"),
    MPROTECT(226, MEMORY, "address length protection"),
    MREMAP(216, MEMORY, "address length new_length flags address2", PARTIAL, "No `MREMAP_DONTUNMAP`"),
    MADVISE(233, MEMORY, "address length advice", PARTIAL, "`MADV_DONTNEED`, and the advice that is only a hint"),
    MSYNC(227, MEMORY, "address length flags"),
    MINCORE(232, MEMORY, "address length vector"),
    MLOCK(228, MEMORY, "address length", ACCEPTED),
    MUNLOCK(229, MEMORY, "address length", ACCEPTED),
    MLOCKALL(230, MEMORY, "flags", ACCEPTED),
    MUNLOCKALL(231, MEMORY, "", ACCEPTED),
    RISCV_FLUSH_ICACHE(259, MEMORY, "address address2 flags"),

    RT_SIGACTION(134, SIGNAL, "signal action old size"),
    RT_SIGPROCMASK(135, SIGNAL, "how set old size"),
    RT_SIGPENDING(136, SIGNAL, "set size"),
    RT_SIGSUSPEND(133, SIGNAL, "set size"),
    RT_SIGTIMEDWAIT(137, SIGNAL, "set info timeout size"),
    RT_SIGRETURN(139, SIGNAL, ""),
    SIGALTSTACK(132, SIGNAL, "stack old", PARTIAL, "No `SS_AUTODISARM`"),
    KILL(
            129,
            SIGNAL,
            "pid signal",
            PARTIAL,
            "No process can be stopped: `SIGSTOP` is refused, and `SIGTSTP` is ignored unless it is handled"),
    TKILL(130, SIGNAL, "tid signal"),
    TGKILL(131, SIGNAL, "pid tid signal"),
    RT_SIGQUEUEINFO(138, SIGNAL, "pid signal info"),
    RT_TGSIGQUEUEINFO(240, SIGNAL, "pid tid signal info"),

    CLOCK_GETTIME(113, TIME, "clock time"),
    CLOCK_GETRES(114, TIME, "clock time"),
    CLOCK_SETTIME(112, TIME, "clock time", PARTIAL, "Always `EPERM`"),
    GETTIMEOFDAY(169, TIME, "time zone"),
    NANOSLEEP(101, TIME, "time remaining"),
    CLOCK_NANOSLEEP(115, TIME, "clock flags time remaining", PARTIAL, "Not on a CPU-time clock"),
    SETITIMER(103, TIME, "which time old"),
    GETITIMER(102, TIME, "which time"),
    TIMER_CREATE(107, TIME, "clock event address"),
    TIMER_SETTIME(110, TIME, "id flags time old"),
    TIMER_GETTIME(108, TIME, "id time"),
    TIMER_GETOVERRUN(109, TIME, "id"),
    TIMER_DELETE(111, TIME, "id"),
    TIMES(153, TIME, "buffer", PARTIAL, "All time counts as user time"),
    GETRUSAGE(165, TIME, "who usage", PARTIAL, "User time, and the memory that is resident now"),

    SCHED_YIELD(124, SCHED, ""),
    SCHED_GET_PRIORITY_MIN(126, SCHED, "policy"),
    SCHED_GET_PRIORITY_MAX(125, SCHED, "policy"),
    SCHED_SETSCHEDULER(119, SCHED, "tid policy address", ACCEPTED),
    SCHED_GETSCHEDULER(120, SCHED, "tid"),
    SCHED_SETPARAM(118, SCHED, "tid address", ACCEPTED),
    SCHED_GETPARAM(121, SCHED, "tid address"),
    SCHED_RR_GET_INTERVAL(127, SCHED, "tid time"),
    SCHED_SETAFFINITY(122, SCHED, "tid size set"),
    SCHED_GETAFFINITY(123, SCHED, "tid size set"),
    GETCPU(168, SCHED, "address address2"),
    SETPRIORITY(140, SCHED, "which who nice", ACCEPTED),
    GETPRIORITY(141, SCHED, "which who"),

    UNAME(160, SYSTEM, "buffer"),
    SYSINFO(179, SYSTEM, "buffer", PARTIAL, "Uptime, memory and the number of processes"),
    GETRANDOM(278, SYSTEM, "buffer length flags", PARTIAL, "Not fit for secrets"),
    PRLIMIT64(
            261,
            SYSTEM,
            "pid resource limit old",
            PARTIAL,
            "The caller's own. Only `RLIMIT_STACK` and `RLIMIT_NOFILE` have an effect"),
    GETRLIMIT(163, SYSTEM, "resource old"),
    SETRLIMIT(164, SYSTEM, "resource limit", PARTIAL, "As `prlimit64`"),
    GETUID(174, SYSTEM, ""),
    GETEUID(175, SYSTEM, ""),
    GETGID(176, SYSTEM, ""),
    GETEGID(177, SYSTEM, ""),
    GETGROUPS(158, SYSTEM, "size buffer"),
    SETUID(146, SYSTEM, "id", ACCEPTED),
    SETGID(144, SYSTEM, "id", ACCEPTED),
    SETREUID(145, SYSTEM, "id effective", ACCEPTED),
    SETREGID(143, SYSTEM, "id effective", ACCEPTED),
    SETRESUID(147, SYSTEM, "id effective saved", ACCEPTED),
    SETRESGID(149, SYSTEM, "id effective saved", ACCEPTED),
    RISCV_HWPROBE(258, SYSTEM, "address count", DECLINED);

    /** What a call is about. */
    public enum Area {
        FILE,
        PROCESS,
        SYNC,
        MEMORY,
        SIGNAL,
        TIME,
        SCHED,
        SYSTEM
    }

    /** How fully a call is supported. */
    public enum Support {
        FULL,
        /** Its note says how far. */
        PARTIAL,
        /** It is checked, and remembered if a program can ask, but changes nothing else. */
        ACCEPTED,
        /** It gives {@code ENOSYS}, as an older Linux would. C libraries try it, and do without. */
        DECLINED
    }

    private static final LongObjectHashMap<Call> BY_NUMBER = byNumber();

    private final int number;
    private final Area area;
    private final String parameters;
    private final Support support;
    private final String note;

    Call(int number, Area area, String parameters) {
        this(number, area, parameters, Support.FULL);
    }

    Call(int number, Area area, String parameters, Support support) {
        this(number, area, parameters, support, "");
    }

    Call(int number, Area area, String parameters, Support support, String note) {
        this.number = number;
        this.area = area;
        this.parameters = parameters;
        this.support = support;
        this.note = note;
    }

    public static @Nullable Call of(long number) {
        return BY_NUMBER.get(number);
    }

    /** The name of any of Linux's calls, even one that the kernel lacks. */
    public static String labelOf(long number) {
        Call call = of(number);
        return call != null ? call.label() : MissingCalls.nameOf(number);
    }

    public int number() {
        return number;
    }

    public Area area() {
        return area;
    }

    public List<String> parameters() {
        return parameters.isEmpty() ? List.of() : List.of(parameters.split(" "));
    }

    public Support support() {
        return support;
    }

    public String note() {
        return note;
    }

    /** The name in C, such as "rt_sigaction". */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static LongObjectHashMap<Call> byNumber() {
        LongObjectHashMap<Call> calls = new LongObjectHashMap<>();
        for (Call call : values()) {
            calls.put(call.number, call);
        }
        return calls;
    }
}
