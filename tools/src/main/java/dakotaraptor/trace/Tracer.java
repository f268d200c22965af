package dakotaraptor.trace;

import dakotaraptor.inspect.model.SystemCall;
import dakotaraptor.linux.abi.Sig;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.Signal;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.isa.Reg;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes a timeline of one kernel: give it the kernel's events, and close it when the machine has stopped.
 *
 * <p>Each thread has a track that is always in one span: running, ready or blocked. Spans must nest, so a system call
 * lies inside a running span, and one that waits is drawn again when it goes on. Viewers want PIDs and TIDs that are
 * never reused, so those in the file are serial numbers, and the guest's are in the names.
 */
public final class Tracer implements KernelEvents, Closeable {
    /** About as much as a browser can open. */
    public static final long MOST_BYTES = 512L << 20;

    private static final int KERNEL = 1;

    private final TraceFile file;
    private final LongSupplier clock;
    private final Map<TaskControlBlock, Track> tracks = new LinkedHashMap<>();
    private final Map<ProcessControlBlock, Integer> groups = new HashMap<>();
    private int serial = KERNEL;
    private long arrows;
    private long nanos;
    private @Nullable Track running;

    private static final class Track {
        final int group;
        final int id;
        int openSpans;

        /** The system call that it is in. */
        @Nullable
        String call;

        /** The arrow that will end where it next runs, or 0. */
        long arrow;

        Track(int group, int id) {
            this.group = group;
            this.id = id;
        }
    }

    /** Takes over {@code out}. The {@code clock} gives the guest's nanoseconds. */
    public Tracer(Writer out, LongSupplier clock, long mostBytes) {
        this.file = new TraceFile(out, mostBytes);
        this.clock = clock;
        name("process_name", KERNEL, KERNEL, "kernel");
    }

    /** Whether the file reached its limit, and so lacks the later events. */
    public boolean isFull() {
        return file.isFull();
    }

    @Override
    public void programLoaded(ProcessControlBlock process, ElfFile elf) {
        Integer group = groups.get(process);
        if (group != null) {
            name("process_name", group, group, process.toString());
        }
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        int id = ++serial;
        if (!task.isKernelThread() && groups.putIfAbsent(task.process(), id) == null) {
            name("process_name", id, id, task.process().toString());
        }
        Track track =
                new Track(task.isKernelThread() ? KERNEL : Objects.requireNonNull(groups.get(task.process())), id);
        tracks.put(task, track);
        name("thread_name", track.group, id, task.label());
        becomeReady(track);
    }

    @Override
    public void switchedIn(TaskControlBlock task) {
        Track track = trackOf(task);
        running = track;
        enter(track, "running", new Json());
        if (track.arrow != 0) {
            file.add(arrow("f", track, track.arrow).put("bp", "e"));
            track.arrow = 0;
        }
        if (track.call != null) {
            begin(track, "syscall", track.call, new Json().put("resumed", true));
        }
    }

    @Override
    public void switchedOut(TaskControlBlock task, boolean preempted) {
        running = null;
        Blocker blocker = task.blocker();
        if (blocker != null) {
            enter(trackOf(task), "blocked", new Json().put("waits for", blocker.describe()));
        } else if (task.hasExited()) {
            leave(Objects.requireNonNull(tracks.remove(task)));
        } else {
            enter(trackOf(task), "ready", new Json().put("after", preempted ? "preemption" : "yield"));
        }
    }

    @Override
    public void woken(TaskControlBlock task, Blocker blocker) {
        if (blocker.wokenBy() == Blocker.WokenBy.TIME || blocker.wokenBy() == Blocker.WokenBy.INPUT) {
            enter(trackOf(task), "ready", new Json().put("after", "interrupt"));
        } else {
            becomeReady(trackOf(task));
        }
    }

    @Override
    public void syscallEntered(TaskControlBlock task, long number) {
        SystemCall call = SystemCall.of(task, number);
        List<String> parameters = call.parameters();
        Json arguments = new Json();
        for (int i = 0; i < parameters.size(); i++) {
            arguments.put(parameters.get(i), task.trapCx().x(Reg.A0 + i));
        }
        Track track = trackOf(task);
        track.call = call.label();
        begin(track, "syscall", track.call, arguments);
    }

    @Override
    public void syscallFailed(TaskControlBlock task, String reason) {
        mark(trackOf(task), "failed: " + reason);
    }

    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        Track track = trackOf(task);
        track.call = null;
        track.openSpans--;
        file.add(event("E", track).put("args", new Json().put("result", result)));
    }

    @Override
    public void signalled(TaskControlBlock task, int number) {
        mark(trackOf(task), Sig.name(number));
    }

    @Override
    public void faulted(TaskControlBlock task, Signal signal) {
        mark(trackOf(task), signal.name());
    }

    @Override
    public void deadlocked(ProcessControlBlock process) {
        mark(trackOf(process.mainThread()), "deadlock");
    }

    /** A thread that ends itself keeps its track until it is switched out, for the arrows to those it wakes. */
    @Override
    public void taskExited(TaskControlBlock task) {
        if (trackOf(task) != running) {
            leave(Objects.requireNonNull(tracks.remove(task)));
        }
    }

    @Override
    public void processExited(ProcessControlBlock process) {
        groups.remove(process);
    }

    @Override
    public void close() throws IOException {
        tracks.values().forEach(this::leave);
        file.close();
    }

    private Track trackOf(TaskControlBlock task) {
        return Objects.requireNonNull(tracks.get(task));
    }

    /** The running thread, if any, has made this one ready. */
    private void becomeReady(Track track) {
        if (running != null) {
            track.arrow = ++arrows;
            file.add(arrow("s", running, track.arrow));
        }
        enter(track, "ready", new Json());
    }

    private void enter(Track track, String state, Json arguments) {
        leave(track);
        begin(track, "state", state, arguments);
    }

    private void leave(Track track) {
        for (; track.openSpans > 0; track.openSpans--) {
            file.add(event("E", track));
        }
    }

    private void begin(Track track, String category, String name, Json arguments) {
        track.openSpans++;
        file.add(event("B", track).put("cat", category).put("name", name).put("args", arguments));
    }

    private void mark(Track track, String name) {
        file.add(event("i", track).put("name", name).put("s", "t"));
    }

    private Json arrow(String phase, Track track, long id) {
        return event(phase, track).put("cat", "wake").put("name", "wake").put("id", id);
    }

    private void name(String kind, int group, int id, String name) {
        Json event = new Json().put("ph", "M").put("pid", group).put("tid", id).put("name", kind);
        file.add(event.put("args", new Json().put("name", name)));
    }

    /** The virtual clock stands still inside the kernel, so each event is put at least a nanosecond after the last. */
    private Json event(String phase, Track track) {
        nanos = Math.max(nanos + 1, clock.getAsLong());
        return new Json()
                .put("ph", phase)
                .put("pid", track.group)
                .put("tid", track.id)
                .putThousandths("ts", nanos);
    }
}
