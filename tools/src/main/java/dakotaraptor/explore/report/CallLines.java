package dakotaraptor.explore.report;

import dakotaraptor.debuginfo.Frame;
import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.call.Routine;
import dakotaraptor.explore.run.Strand;
import dakotaraptor.inspect.model.Source;
import dakotaraptor.inspect.model.Sources;
import dakotaraptor.inspect.model.SystemCall;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.Signal;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Gives each call of the program's one line, under the name that the program used. A function that other threads cannot
 * notice, such as {@code strlen}, has none; so most get theirs only when they come to a lock or a system call.
 */
final class CallLines implements Calls.Listener, KernelEvents {
    /** System calls that do not help to follow a run, of both kinds of program. */
    private static final Set<String> QUIET = Set.of(("yield get_time gettid getpid isatty sbrk mutex_create"
                    + " condvar_create sched_yield clock_gettime gettimeofday brk mmap munmap mprotect madvise"
                    + " rt_sigprocmask ioctl fstat newfstatat getrandom")
            .split(" "));
    /** The calls that a thread may repeat until they succeed. */
    private static final Pattern POLL = Pattern.compile("wait[tp]id|.*_try.*");

    /** What C++ does under this name to start a thread is no step of the programmer's. */
    static final String CXX_THREAD = "std::thread::";

    private static final int STDOUT = 1;
    private static final int STDERR = 2;

    private final Story story;
    private final Sources sources;
    private final Calls calls;
    private final Map<TaskControlBlock, Open> open = new HashMap<>();
    private final Map<TaskControlBlock, TaskControlBlock> lastCreated = new HashMap<>();
    private final Map<Handle, String> threads = new HashMap<>();

    /**
     * A call that has its line, or will have once its result is known.
     *
     * @param call is null for a system call that the program makes itself
     * @param function says how to read the result
     */
    private record Open(@Nullable Call call, String function, Event event) {}

    private record Handle(ProcessControlBlock process, long value) {}

    CallLines(Story story, Sources sources, Calls calls) {
        this.story = story;
        this.sources = sources;
        this.calls = calls;
    }

    private String describe(TaskControlBlock task, String name, String function, IntToLongFunction arguments) {
        if (name.startsWith("__assert_fail")) {
            return "assert fails";
        } else if (name.startsWith(CXX_THREAD + "_M_start")) {
            return "std::thread(...)";
        }
        LongFunction<String> handles = value -> threads.getOrDefault(new Handle(task.process(), value), "...");
        return name + new Wording(sources.of(task.process()), task).arguments(function, arguments, handles);
    }

    @Override
    public void entered(TaskControlBlock task, Call call) {
        story.complete();
        Call outer = call.isOutermost() ? call : calls.current(task);
        if (outer != null && !hasLine(task, outer) && !story.hasEnded() && isNoticed(task, outer, call)) {
            begin(task, outer, outer.name(), call.name(), call::argument);
        }
    }

    private boolean isNoticed(TaskControlBlock task, Call outer, Call call) {
        boolean company = story.hasCompany();
        return switch (call.routine()) {
            case MUTEX_INIT, MUTEX_DESTROY, COND_INIT, COND_DESTROY, SEM_DESTROY -> company;
            case STDIO -> company && call == outer;
            case PURE, YIELD, WRAPPER -> false;
            case OTHER -> call.name().startsWith("__assert_fail");
            default ->
                call.routine().family() == Routine.Family.HEAP
                        ? company
                                && (call == outer || outer.name().startsWith("operator"))
                                && !sources.of(task.process()).stackOf(task).passesThrough(CXX_THREAD)
                        : call == outer || outer.routine() == Routine.WRAPPER;
        };
    }

    @Override
    public void syscallEntered(TaskControlBlock task, long number) {
        story.complete();
        Call outer = calls.current(task);
        if (story.hasEnded() || (outer != null && hasLine(task, outer))) {
            return;
        }
        String label = SystemCall.of(task, number).label();
        long first = task.trapCx().x(Reg.A0);
        if (QUIET.contains(label) || (label.startsWith("write") && (first == STDOUT || first == STDERR))) {
            return;
        } else if (outer != null) {
            begin(task, outer, outer.name(), outer.name(), outer::argument);
        } else if (calls.isOwn(sources.of(task.process()).pcOf(task))) {
            boolean aborts = label.equals("kill")
                    && first == task.process().pid()
                    && task.trapCx().x(Reg.A1) == 1 << Signal.SIGABRT.number();
            label = aborts ? "abort" : label;
            begin(task, null, label, label, index -> task.trapCx().x(Reg.A0 + index));
        }
    }

    private boolean hasLine(TaskControlBlock task, Call call) {
        Open latest = open.get(task);
        return latest != null && latest.call() == call;
    }

    private void begin(
            TaskControlBlock task, @Nullable Call call, String name, String function, IntToLongFunction arguments) {
        Source source = sources.of(task.process());
        Speaker speaker = story.speakerOf(task);
        Frame frame = call == null ? source.callerOf(task) : null;
        frame = frame != null ? frame : story.frameOf(source, task, source.pcOf(task));
        if (call != null && (frame == null || name.startsWith("std::ios_base::"))) {
            return; // The library is setting itself up, or clearing up.
        }
        String text = describe(task, name, function, arguments);
        Event event;
        if (POLL.matcher(function).matches()) {
            event = new Event(-1, speaker.actor, Event.Kind.CALL, speaker.target, frame, text);
        } else {
            event = story.add(speaker, Event.Kind.CALL, speaker.target, frame, text);
            speaker.loop.clear();
        }
        open.put(task, new Open(call, call == null || name.equals(function) ? function : "", event));
    }

    /** The thread has to wait in its call, which is therefore no poll. */
    void blocks(TaskControlBlock task) {
        Open latest = open.get(task);
        if (latest != null && latest.event().number < 0) {
            Event put = latest.event();
            Event event = story.add(story.speakerOf(task), put.kind, put.target, put.frame, put.text);
            open.put(task, new Open(latest.call(), latest.function(), event));
        }
    }

    @Override
    public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
        Open latest = open.get(creator);
        if (creator != null && latest != null) {
            boolean sibling = task.process() == creator.process();
            lastCreated.put(creator, task);
            latest.event().text += " -> "
                    + (sibling ? task.label() : "process " + task.process().pid());
            open.put(creator, new Open(latest.call(), "", latest.event()));
        }
    }

    @Override
    public void returned(TaskControlBlock task, Call call, long result) {
        TaskControlBlock created = call.routine() == Routine.THREAD_CREATE ? lastCreated.remove(task) : null;
        if (created != null) {
            long handle = sources.of(task.process()).word(call.argument(0)).orElse(0);
            threads.put(new Handle(task.process(), handle), created.label());
        }
        finish(task, call, result);
    }

    @Override
    public void syscallReturned(TaskControlBlock task, long result) {
        finish(task, null, result);
    }

    private void finish(TaskControlBlock task, @Nullable Call call, long result) {
        Open latest = open.get(task);
        if (latest == null || latest.call() != call) {
            return;
        }
        open.remove(task);
        story.complete();
        Event event = latest.event();
        Speaker speaker = story.speakerOf(task);
        String outcome = Wording.result(latest.function(), result);
        if (event.number < 0) {
            story.addUnlessRepeated(speaker, event.kind, event.target, event.frame, event.text + outcome);
        } else if (speaker.stoppedAt <= event.number) {
            event.text += outcome;
        } else {
            String name = event.text.substring(0, (event.text + "(").indexOf('('));
            story.add(speaker, event.kind, event.target, event.frame, name + " returns" + outcome.replace(" =", ""));
        }
    }

    /** Constructors and destructors come and go in the same way. */
    @Override
    public void leaves(TaskControlBlock task, long function) {
        Source source = sources.of(task.process());
        Speaker speaker = story.speakerOf(task);
        if (!speaker.returned
                && (task.tid() != 0 || source.info().functionAt(function).equals("main"))) {
            speaker.returned = true;
            story.add(speaker, Event.Kind.STATE, Strand.NOTHING, null, task.tid() == 0 ? "main returns" : "ends");
        }
    }

    @Override
    public void begins(TaskControlBlock task, long function) {
        story.speakerOf(task).actor.start = sources.of(task.process()).startOf(task);
    }
}
