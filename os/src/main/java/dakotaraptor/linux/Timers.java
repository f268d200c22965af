package dakotaraptor.linux;

import static dakotaraptor.linux.abi.Deadlines.MICROSECOND;
import static dakotaraptor.linux.abi.Deadlines.SECOND;
import static dakotaraptor.linux.abi.Errno.EAGAIN;
import static dakotaraptor.linux.abi.Errno.EINVAL;

import dakotaraptor.linux.abi.Deadlines;
import dakotaraptor.linux.abi.Sig;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Resource;
import dakotaraptor.os.signal.IntervalTimer;
import dakotaraptor.os.signal.SentSignal;
import dakotaraptor.os.sync.Step;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/** The timers that send a process signals: the three of {@code setitimer}, and those of {@code timer_create}. */
final class Timers implements Resource {
    private static final List<Integer> ITIMER_SIGNALS = List.of(Sig.ALRM, Sig.VTALRM, Sig.PROF);

    private static final int SIGEV_SIGNAL = 0;
    private static final int SIGEV_NONE = 1;
    private static final int SIGEV_THREAD_ID = 4;
    private static final int SIGEVENT_SIZE = 64;

    /** What is left of a timer's time, which is 0 if it is off, and how often it goes off after that. */
    record Setting(long interval, long remaining) {
        static final Setting OFF = new Setting(0, 0);

        static Setting read(LinuxThread caller, long address, long unit) throws Failure {
            ByteBuffer struct = caller.read(address, 4 * Long.BYTES);
            return new Setting(Deadlines.nanos(struct, unit), Deadlines.nanos(struct, unit));
        }

        Step write(LinuxThread caller, long address, long unit) throws Failure {
            long left = remaining + unit - 1;
            caller.writeWords(
                    address, interval / SECOND, interval % SECOND / unit, left / SECOND, left % SECOND / unit);
            return Step.OK;
        }
    }

    private final LinuxProcess process;

    /** By their identifiers. Those of {@code setitimer} have negative ones, and exist from their first use. */
    private final Map<Integer, Alarm> alarms = new LinkedHashMap<>();

    private int lastId = -1;

    Timers(LinuxProcess process) {
        this.process = process;
    }

    Step setitimer(LinuxThread caller, int which, long address, long old) throws Failure {
        Setting setting = address == 0 ? Setting.OFF : Setting.read(caller, address, MICROSECOND);
        EINVAL.when(which < 0 || which >= ITIMER_SIGNALS.size(), "no such timer");
        Setting before = itimer(which).set(setting, false);
        return old == 0 ? Step.OK : before.write(caller, old, MICROSECOND);
    }

    Step getitimer(LinuxThread caller, int which, long address) throws Failure {
        EINVAL.when(which < 0 || which >= ITIMER_SIGNALS.size(), "no such timer");
        return itimer(which).setting().write(caller, address, MICROSECOND);
    }

    Step create(LinuxThread caller, int clock, long event, long result) throws Failure {
        LongSupplier reading = TimeCalls.clock(caller, clock);
        do {
            lastId = (lastId + 1) & Integer.MAX_VALUE;
        } while (alarms.containsKey(lastId));
        Alarm alarm = new Alarm(lastId, Sig.ALRM, reading, TimeCalls.isProcessorTime(clock));
        if (event != 0) {
            alarm.notifyBy(caller.read(event, SIGEVENT_SIZE));
        }
        caller.writeInt(result, alarm.id);
        try {
            process.linux.queuedSignals.take();
        } catch (Failure full) {
            throw EAGAIN.failure(full.reason());
        }
        alarms.put(alarm.id, alarm);
        return Step.OK;
    }

    Step settime(LinuxThread caller, int id, int flags, long address, long old) throws Failure {
        EINVAL.when(address == 0, "no time");
        Setting before = posix(id).set(Setting.read(caller, address, 1), (flags & TimeCalls.TIMER_ABSTIME) != 0);
        return old == 0 ? Step.OK : before.write(caller, old, 1);
    }

    Step gettime(LinuxThread caller, int id, long address) throws Failure {
        return posix(id).setting().write(caller, address, 1);
    }

    Step getoverrun(int id) throws Failure {
        return Step.done(posix(id).lastOverruns);
    }

    Step delete(int id) throws Failure {
        posix(id).close();
        alarms.remove(id);
        return Step.OK;
    }

    /** The settings that outlive an {@code execve}. */
    List<Setting> itimerSettings() {
        List<Setting> settings = new ArrayList<>();
        for (int which = 0; which < ITIMER_SIGNALS.size(); which++) {
            settings.add(itimer(which).setting());
        }
        return settings;
    }

    void resume(List<Setting> settings) {
        for (int which = 0; which < settings.size(); which++) {
            itimer(which).set(settings.get(which), false);
        }
    }

    /** A thread takes this signal. If it is a timer's, it is told how often that has gone off since it was sent. */
    SentSignal taken(SentSignal signal) {
        Alarm alarm = signal.cause() == SigInfo.SI_TIMER ? alarms.get((int) signal.source()) : null;
        if (alarm == null || !alarm.sent) {
            return signal;
        }
        alarm.sent = false;
        alarm.lastOverruns = Math.min(alarm.overruns, Integer.MAX_VALUE);
        long source = alarm.id | alarm.lastOverruns << Integer.SIZE;
        return new SentSignal(signal.number(), signal.queues(), signal.cause(), source, signal.value());
    }

    /** Whether one will go off, and be noticed, even if none of the threads runs again. */
    boolean canFire() {
        for (Alarm alarm : alarms.values()) {
            if (!alarm.byProcessorTime
                    && alarm.timer.isDue()
                    && alarm.hasTarget()
                    && process.delivery.wouldMatter(alarm.thread, alarm.signal)) {
                return true;
            }
        }
        return false;
    }

    boolean countsProcessorTime() {
        return !alarms.isEmpty()
                && alarms.values().stream().anyMatch(alarm -> alarm.byProcessorTime && alarm.timer.isDue());
    }

    @Override
    public void close() {
        for (Alarm alarm : alarms.values()) {
            alarm.close();
        }
        alarms.clear();
    }

    private Alarm itimer(int which) {
        LongSupplier clock = which == 0 ? process.linux.deadlines::now : process::cpuNanos;
        return alarms.computeIfAbsent(~which, id -> new Alarm(id, ITIMER_SIGNALS.get(which), clock, which != 0));
    }

    private Alarm posix(int id) throws Failure {
        Alarm alarm = alarms.get(id);
        if (id < 0 || alarm == null) {
            throw EINVAL.failure("no timer " + id);
        }
        return alarm;
    }

    /** One timer, and whom it tells. It has one signal on its way at most. */
    private final class Alarm implements Resource {
        final int id;
        final LongSupplier clock;
        final boolean byProcessorTime;
        final IntervalTimer timer;
        int signal;
        long value;
        boolean sent;
        long overruns;
        long lastOverruns;

        @Nullable
        LinuxThread thread;

        Alarm(int id, int signal, LongSupplier clock, boolean byProcessorTime) {
            this.id = id;
            this.signal = signal;
            this.value = id;
            this.clock = clock;
            this.byProcessorTime = byProcessorTime;
            this.timer = new IntervalTimer(process.linux.deadlines.timer(), clock, this::expire);
        }

        void notifyBy(ByteBuffer event) throws Failure {
            value = event.getLong();
            signal = event.getInt();
            int how = event.getInt();
            EINVAL.when(how != SIGEV_SIGNAL && how != SIGEV_NONE && how != SIGEV_THREAD_ID, "no such notice");
            EINVAL.when(
                    how != SIGEV_NONE && (signal < 1 || signal > Sig.RTMAX || signal == Sig.STOP), "no such signal");
            if (how == SIGEV_NONE) {
                signal = 0;
            } else if (how == SIGEV_THREAD_ID) {
                thread = process.linux.threads.get(event.getInt());
                EINVAL.when(thread == null || thread.process != process, "no such thread");
            }
        }

        Setting setting() {
            return new Setting(timer.interval(), timer.remaining());
        }

        Setting set(Setting setting, boolean absolute) {
            Setting before = setting();
            timer.cancel();
            if (setting.remaining() != 0) {
                timer.start(setting.remaining() + (absolute ? 0 : clock.getAsLong()), setting.interval());
            }
            return before;
        }

        boolean hasTarget() {
            return signal != 0 && (thread == null || process.threads.containsKey(thread.task()));
        }

        private void expire(long expiries) {
            if (!hasTarget()) {
                return;
            }
            String detail = "a timer of " + process.block() + " has run out";
            if (id < 0) {
                process.delivery.post(null, SigInfo.fromKernel(signal), detail);
            } else if (sent && isPending()) {
                overruns += expiries;
            } else {
                sent = true;
                overruns = expiries - 1;
                process.delivery.post(thread, new SentSignal(signal, true, SigInfo.SI_TIMER, id, value), detail);
            }
        }

        /** A signal that is ignored is dropped without being taken. */
        private boolean isPending() {
            return process.threads.values().stream().anyMatch(any -> (any.signals.pending() & Sig.setOf(signal)) != 0);
        }

        @Override
        public void close() {
            timer.cancel();
            process.linux.queuedSignals.giveBack(id < 0 ? 0 : 1);
        }
    }
}
