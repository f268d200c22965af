package dakotaraptor.view;

import static dakotaraptor.inspect.model.WalkedSpace.hex;

import dakotaraptor.inspect.model.Queues;
import dakotaraptor.inspect.model.Wait;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.view.State.Word;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.ToIntFunction;

/** Reads the control blocks and the queues for the page. */
final class TaskPicture {
    private static final int MOST_IDS_LISTED = 8;

    private final Playback playback;
    private final Kernel kernel;
    private final Cast cast;

    /** For each thread read so far that waits for another, that other. */
    private final Map<TaskControlBlock, TaskControlBlock> holders = new LinkedHashMap<>();

    TaskPicture(Playback playback) {
        this.playback = playback;
        kernel = playback.kernel();
        cast = playback.cast();
    }

    State.Tasks take() {
        Queues queues = Queues.of(kernel);
        List<State.Pcb> processes =
                kernel.processes().all().stream().map(this::process).toList();
        List<State.Task> kernelThreads =
                kernel.kernelThreads().all().stream().map(this::task).toList();
        return new State.Tasks(
                cast.laneOf(queues.running()), lanes(queues.ready()), processes, kernelThreads, cycles());
    }

    /** A thread waits for one other at most, so a walk from it either ends or comes round. */
    private List<List<Integer>> cycles() {
        List<List<Integer>> cycles = new ArrayList<>();
        Set<TaskControlBlock> seen = new HashSet<>();
        for (TaskControlBlock start : holders.keySet()) {
            List<TaskControlBlock> walk = new ArrayList<>();
            TaskControlBlock next = start;
            for (; next != null && seen.add(next); next = holders.get(next)) {
                walk.add(next);
            }
            if (walk.contains(next)) {
                cycles.add(lanes(walk.subList(walk.indexOf(next), walk.size())));
            }
        }
        return cycles;
    }

    private String waitOf(TaskControlBlock task) {
        Blocker blocker =
                task.isKernelThread() ? task.blocker() : kernel.standstill().waitOf(task);
        if (blocker == null || task.isKernelThread()) {
            return blocker == null ? "" : blocker.describe();
        }
        Wait wait = playback.sources().of(task.process()).waitOf(task, blocker);
        if (wait.holder() != null) {
            holders.put(task, wait.holder());
        }
        return wait.what();
    }

    private List<Integer> lanes(List<TaskControlBlock> tasks) {
        return tasks.stream().map(cast::laneOf).toList();
    }

    private State.Pcb process(ProcessControlBlock process) {
        ProcessControlBlock parent = process.parent();
        List<Word> fields = new ArrayList<>();
        fields.add(new Word("parent", parent == null ? "None" : "pid " + parent.pid()));
        fields.add(new Word("children", ids(process.children(), ProcessControlBlock::pid)));
        fields.add(new Word("tasks", ids(process.tasks(), TaskControlBlock::tid)));
        fields.add(new Word("is_zombie", Boolean.toString(process.isZombie())));
        if (process.isZombie()) {
            fields.add(new Word("exit_code", Integer.toString(process.exitCode())));
        } else {
            fields.add(new Word("memory_set", process.memorySet().pages() + " pages"));
            fields.add(new Word("fd_table", process.fdTable().files().size() + " open"));
        }
        List<State.Task> tasks = process.tasks().stream().map(this::task).toList();
        return new State.Pcb(process.pid(), process.name(), process.isZombie(), fields, tasks);
    }

    private State.Task task(TaskControlBlock task) {
        String status = task.status().name().toLowerCase(Locale.ROOT);
        boolean inProgram = !task.isKernelThread() && !task.hasExited();
        List<Word> fields = new ArrayList<>();
        fields.add(new Word("task_status", Character.toUpperCase(status.charAt(0)) + status.substring(1)));
        fields.add(new Word("kstack", Integer.toString(task.kstack().id())));
        fields.add(new Word("exit_code", task.hasExited() ? Integer.toString(task.exitCode()) : "None"));
        if (!task.hasExited()) {
            fields.add(new Word("task_cx", hex(task.taskCx().address())));
        }
        if (inProgram) {
            fields.add(new Word("trap_cx_ppn", hex(task.trapCx().physicalAddress() >>> Layout.PAGE_SHIFT)));
            fields.add(new Word("ustack_base", hex(task.res().ustackBase())));
        }
        String place = inProgram
                ? cast.programOf(task.process()).placeOf(playback, task).place()
                : "";
        return new State.Task(cast.laneOf(task), task.tid(), status, waitOf(task), place, fields);
    }

    private static <T> String ids(Collection<T> things, ToIntFunction<T> id) {
        StringJoiner list = new StringJoiner(", ", "[", things.size() > MOST_IDS_LISTED ? ", ...]" : "]");
        things.stream().limit(MOST_IDS_LISTED).forEach(thing -> list.add(Integer.toString(id.applyAsInt(thing))));
        return list.toString();
    }
}
