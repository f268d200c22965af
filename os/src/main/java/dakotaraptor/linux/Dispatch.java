package dakotaraptor.linux;

import dakotaraptor.linux.abi.Errno;
import dakotaraptor.os.arch.TrapContext;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Step;
import dakotaraptor.vm.isa.Reg;

/** Sends a call to the code that serves it. Of an argument that is an {@code int} in C, only the low half counts. */
final class Dispatch {
    private Dispatch() {}

    static Step serve(LinuxThread caller, long number) throws Failure {
        Call call = Call.of(number);
        if (call == null) {
            throw caller.process.lacks(Errno.ENOSYS, MissingCalls.nameOf(number));
        }
        Errno.ENOSYS.when(call.support() == Call.Support.DECLINED, "the library can do without");
        TrapContext cx = caller.task().trapCx();
        long a0 = cx.x(Reg.A0);
        long a1 = cx.x(Reg.A1);
        long a2 = cx.x(Reg.A2);
        long a3 = cx.x(Reg.A3);
        return switch (call.area()) {
            case FILE -> FileCalls.serve(caller, call, a0, a1, a2, a3);
            case PROCESS -> process(caller, call, a0, a1, a2, a3);
            case SYNC -> sync(caller, call, a0, a1, a2, a3);
            case MEMORY -> memory(caller, call, a0, a1, a2, a3);
            case SIGNAL -> signal(caller, call, a0, a1, a2, a3);
            case TIME -> time(caller, call, a0, a1, a2, a3);
            case SCHED -> sched(caller, call, a0, a1, a2);
            case SYSTEM -> system(caller, call, a0, a1, a2, a3);
        };
    }

    private static Step process(LinuxThread caller, Call call, long a0, long a1, long a2, long a3) throws Failure {
        return switch (call) {
            case EXIT -> ProcessCalls.exit(caller, (int) a0);
            case EXIT_GROUP -> ProcessCalls.exitGroup(caller, (int) a0);
            case CLONE -> new Clone(caller, (int) a0, a1, a2, a3, caller.arg(4)).make();
            case EXECVE -> Exec.execve(caller, a0, a1, a2);
            case WAIT4 -> WaitCalls.wait4(caller, (int) a0, a1, (int) a2, a3);
            case WAITID -> WaitCalls.waitid(caller, (int) a0, (int) a1, a2, (int) a3, caller.arg(4));
            case GETPID -> Step.done(caller.process.pid());
            case GETPPID -> ProcessCalls.getppid(caller);
            case GETTID -> Step.done(caller.id);
            case SETPGID -> ProcessCalls.setpgid(caller, (int) a0, (int) a1);
            case GETPGID -> Step.done(ProcessCalls.groupOf(ProcessCalls.find(caller, (int) a0)));
            case SETSID -> ProcessCalls.setsid(caller);
            case GETSID -> Step.done(ProcessCalls.sessionOf(ProcessCalls.find(caller, (int) a0)));
            case PRCTL -> ProcessCalls.prctl(caller, (int) a0, a1);
            default -> throw unserved(call);
        };
    }

    private static Step sync(LinuxThread caller, Call call, long a0, long a1, long a2, long a3) throws Failure {
        return switch (call) {
            case FUTEX -> FutexCalls.futex(caller, a0, (int) a1, (int) a2, a3, caller.arg(4), (int) caller.arg(5));
            case SET_TID_ADDRESS -> FutexCalls.setTidAddress(caller, a0);
            case SET_ROBUST_LIST -> FutexCalls.setRobustList(caller, a0, a1);
            default -> throw unserved(call);
        };
    }

    private static Step memory(LinuxThread caller, Call call, long a0, long a1, long a2, long a3) throws Failure {
        AddressSpace space = caller.process.space;
        return switch (call) {
            case BRK -> Step.done(space.brk(a0));
            case MMAP -> MemoryCalls.mmap(caller, a0, a1, (int) a2, (int) a3, (int) caller.arg(4), caller.arg(5));
            case MUNMAP -> MemoryCalls.munmap(space, a0, a1);
            case MPROTECT -> MemoryCalls.mprotect(space, a0, a1, (int) a2);
            case MREMAP -> MemoryCalls.mremap(space, a0, a1, a2, (int) a3, caller.arg(4));
            case MADVISE -> MemoryCalls.madvise(space, a0, a1, (int) a2);
            case MSYNC -> MemoryCalls.msync(space, a0, a1, (int) a2);
            case MINCORE -> MemoryCalls.mincore(caller, a0, a1, a2);
            case MLOCK, MUNLOCK -> MemoryCalls.mlock(space, a0, a1);
            // No page is ever swapped out, and the hart always fetches what was stored last.
            case MLOCKALL, MUNLOCKALL, RISCV_FLUSH_ICACHE -> Step.OK;
            default -> throw unserved(call);
        };
    }

    private static Step signal(LinuxThread caller, Call call, long a0, long a1, long a2, long a3) throws Failure {
        return switch (call) {
            case RT_SIGACTION -> SignalCalls.sigaction(caller, (int) a0, a1, a2, a3);
            case RT_SIGPROCMASK -> SignalCalls.sigprocmask(caller, (int) a0, a1, a2, a3);
            case RT_SIGPENDING -> SignalCalls.sigpending(caller, a0, a1);
            case RT_SIGSUSPEND -> SignalCalls.sigsuspend(caller, a0, a1);
            case RT_SIGTIMEDWAIT -> SignalCalls.sigtimedwait(caller, a0, a1, a2, a3);
            case RT_SIGRETURN -> SignalFrame.pop(caller);
            case SIGALTSTACK -> SignalCalls.sigaltstack(caller, a0, a1);
            case KILL -> KillCalls.kill(caller, (int) a0, (int) a1);
            case TKILL -> KillCalls.tkill(caller, (int) a0, (int) a1);
            case TGKILL -> KillCalls.tgkill(caller, (int) a0, (int) a1, (int) a2);
            case RT_SIGQUEUEINFO -> KillCalls.sigqueue(caller, (int) a0, (int) a1, a2);
            case RT_TGSIGQUEUEINFO -> KillCalls.tgsigqueue(caller, (int) a0, (int) a1, (int) a2, a3);
            default -> throw unserved(call);
        };
    }

    private static Step time(LinuxThread caller, Call call, long a0, long a1, long a2, long a3) throws Failure {
        Timers timers = caller.process.timers;
        return switch (call) {
            case CLOCK_GETTIME -> TimeCalls.clockGettime(caller, (int) a0, a1);
            case CLOCK_GETRES -> TimeCalls.clockGetres(caller, (int) a0, a1);
            case CLOCK_SETTIME -> TimeCalls.clockSettime(caller, (int) a0, a1);
            case GETTIMEOFDAY -> TimeCalls.gettimeofday(caller, a0, a1);
            case NANOSLEEP -> TimeCalls.clockNanosleep(caller, TimeCalls.CLOCK_MONOTONIC, 0, a0, a1);
            case CLOCK_NANOSLEEP -> TimeCalls.clockNanosleep(caller, (int) a0, (int) a1, a2, a3);
            case SETITIMER -> timers.setitimer(caller, (int) a0, a1, a2);
            case GETITIMER -> timers.getitimer(caller, (int) a0, a1);
            case TIMER_CREATE -> timers.create(caller, (int) a0, a1, a2);
            case TIMER_SETTIME -> timers.settime(caller, (int) a0, (int) a1, a2, a3);
            case TIMER_GETTIME -> timers.gettime(caller, (int) a0, a1);
            case TIMER_GETOVERRUN -> timers.getoverrun((int) a0);
            case TIMER_DELETE -> timers.delete((int) a0);
            case TIMES -> TimeCalls.times(caller, a0);
            case GETRUSAGE -> TimeCalls.getrusage(caller, (int) a0, a1);
            default -> throw unserved(call);
        };
    }

    private static Step sched(LinuxThread caller, Call call, long a0, long a1, long a2) throws Failure {
        return switch (call) {
            case SCHED_YIELD -> Step.yieldThen(() -> Step.OK);
            case SCHED_GET_PRIORITY_MIN -> Step.done(SchedCalls.leastPriority((int) a0));
            case SCHED_GET_PRIORITY_MAX -> Step.done(SchedCalls.mostPriority((int) a0));
            case SCHED_SETSCHEDULER -> SchedCalls.setscheduler(caller, (int) a0, (int) a1, a2);
            case SCHED_GETSCHEDULER -> Step.done(SchedCalls.find(caller, (int) a0).policy);
            case SCHED_SETPARAM -> SchedCalls.setparam(caller, (int) a0, a1);
            case SCHED_GETPARAM -> SchedCalls.getparam(caller, (int) a0, a1);
            case SCHED_RR_GET_INTERVAL -> SchedCalls.interval(caller, (int) a0, a1);
            case SCHED_SETAFFINITY -> SchedCalls.setaffinity(caller, (int) a0, (int) a1, a2);
            case SCHED_GETAFFINITY -> SchedCalls.getaffinity(caller, (int) a0, (int) a1, a2);
            case GETCPU -> SchedCalls.getcpu(caller, a0, a1);
            case SETPRIORITY -> SchedCalls.setpriority(caller, (int) a0, (int) a1, (int) a2);
            case GETPRIORITY -> SchedCalls.getpriority(caller, (int) a0, (int) a1);
            default -> throw unserved(call);
        };
    }

    private static Step system(LinuxThread caller, Call call, long a0, long a1, long a2, long a3) throws Failure {
        Inheritance inherited = caller.process.inheritance;
        return switch (call) {
            case UNAME -> SystemCalls.uname(caller, a0);
            case SYSINFO -> SystemCalls.sysinfo(caller, a0);
            case GETRANDOM -> SystemCalls.getrandom(caller, a0, a1, (int) a2);
            case PRLIMIT64 -> SystemCalls.prlimit(caller, (int) a0, (int) a1, a2, a3);
            case GETRLIMIT -> SystemCalls.prlimit(caller, 0, (int) a0, 0, a1);
            case SETRLIMIT -> SystemCalls.prlimit(caller, 0, (int) a0, a1, 0);
            case GETUID -> Step.done(Integer.toUnsignedLong(inherited.user.real()));
            case GETEUID -> Step.done(Integer.toUnsignedLong(inherited.user.effective()));
            case GETGID -> Step.done(Integer.toUnsignedLong(inherited.userGroup.real()));
            case GETEGID -> Step.done(Integer.toUnsignedLong(inherited.userGroup.effective()));
            case GETGROUPS -> Step.done(0);
            case SETUID, SETREUID, SETRESUID, SETGID, SETREGID, SETRESGID ->
                SystemCalls.setIds(inherited, call, (int) a0, (int) a1, (int) a2);
            default -> throw unserved(call);
        };
    }

    private static IllegalStateException unserved(Call call) {
        return new IllegalStateException("nothing serves " + call.label());
    }
}
