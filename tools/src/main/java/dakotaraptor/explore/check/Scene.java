package dakotaraptor.explore.check;

import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.inspect.model.CallStack;
import dakotaraptor.inspect.model.Source;
import dakotaraptor.inspect.model.Sources;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.cpu.Hart;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

/** What the checks of one machine share: its live threads and processes, and the way to the listener. */
final class Scene {
    private static final int MOST_WARNINGS = 100;

    /** Beyond so many different stacks, a new one has only its innermost call. */
    private static final int MOST_STACKS = 1 << 14;

    final Hart hart;
    final Calls calls;
    final Checks.Effort effort;
    final Map<TaskControlBlock, Timeline> threads = new HashMap<>();

    private final Sources sources;
    private final Checks.Listener listener;
    private final Allowance allowance;
    private final Map<ProcessControlBlock, ProcessShadow> spaces = new HashMap<>();
    private final Map<CallStack, CallStack> stacks = new HashMap<>();
    private final Set<String> warned = new HashSet<>();
    private final Set<String> noticed = new HashSet<>();

    Scene(Hart hart, Calls calls, Sources sources, Checks.Effort effort, Checks.Listener listener) {
        this.hart = hart;
        this.calls = calls;
        this.sources = sources;
        this.effort = effort;
        this.listener = listener;
        allowance = new Allowance(this::notice);
    }

    Timeline threadOf(TaskControlBlock task) {
        return Objects.requireNonNull(threads.get(task));
    }

    ProcessShadow spaceOf(ProcessControlBlock process) {
        return Objects.requireNonNull(spaces.get(process));
    }

    /** The process has been forked, or has begun a program. */
    ProcessShadow open(ProcessControlBlock process) {
        close(process);
        ProcessShadow space = new ProcessShadow(sources.of(process), allowance.new Share());
        spaces.put(process, space);
        return space;
    }

    void close(ProcessControlBlock process) {
        ProcessShadow space = spaces.remove(process);
        if (space != null) {
            space.share.close();
        }
    }

    boolean explains() {
        return effort == Checks.Effort.EXPLAIN;
    }

    /** The stack of the running thread, which is at {@code pc}. */
    CallStack stackAt(Timeline thread, long pc) {
        Source source = thread.space.source;
        if (!explains()) {
            return new CallStack(source.info(), pc);
        }
        thread.who.start = source.startOf(thread.task);
        CallStack stack = source.stackOf(thread.task, pc);
        CallStack known = stacks.size() < MOST_STACKS ? stacks.computeIfAbsent(stack, same -> same) : stacks.get(stack);
        return known != null ? known : new CallStack(source.info(), pc);
    }

    /** The same for a thread that is entering {@code call}, or else has just returned from it. */
    CallStack stackOf(Timeline thread, Call call) {
        return stackAt(thread, explains() && hart.pc() == call.entry() ? call.entry() : call.returnAddress() - 1);
    }

    /** Gives a warning, unless its key has had one. */
    void warn(Warning.Kind kind, String key, ProcessShadow space, Supplier<Words> words) {
        String unique = kind.label() + " " + space.source.process().name() + " " + key;
        if (warned.size() == MOST_WARNINGS && !warned.contains(unique)) {
            notice("there are more than " + MOST_WARNINGS + " data races and other warnings; the rest are not shown");
        } else if (warned.add(unique)) {
            listener.warns(kind, unique, () -> {
                Words said = words.get();
                String process = space.source.process().toString();
                return new Warning(kind, unique, process, said.subject(), said.title() + " in " + process, said.acts());
            });
        }
    }

    void notice(String line) {
        if (noticed.add(line)) {
            listener.notices(line);
        }
    }

    /** The parts of a {@link Warning} that differ from kind to kind. */
    record Words(String subject, String title, List<Warning.Act> acts) {}
}
