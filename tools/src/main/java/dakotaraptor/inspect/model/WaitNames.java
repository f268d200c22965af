package dakotaraptor.inspect.model;

import dakotaraptor.linux.LinuxProcess;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Says what a thread waits for by the program's variables. The kernel knows only an id, which is traced to the variable
 * that it was kept in, or a futex, which lies inside the variable and is understood by the function that waits on it.
 */
final class WaitNames {
    /** Objects with higher ids go by their numbers, so that making thousands costs nothing. */
    private static final int MOST_NAMED = 256;

    private static final Pattern OBJECT = Pattern.compile("^(mutex|semaphore|condition variable) (\\d+)");
    private static final Pattern FUTEX = Pattern.compile("^the futex at 0x(\\p{XDigit}+)");
    private static final Pattern THREAD = Pattern.compile("thread (\\d+)");

    /** In glibc's {@code pthread_mutex_t}, the Linux id of the thread that holds it. */
    private static final int OWNER_OFFSET = 8;

    /** A part of a function's name, and what a futex is that it waits on. The first that matches holds. */
    private static final List<Map.Entry<String, String>> PURPOSES = List.of(
            Map.entry("mutex", "mutex"),
            Map.entry("cond_", "condition variable"),
            Map.entry("sem_", "semaphore"),
            Map.entry("rwlock", "read-write lock"),
            Map.entry("barrier", "barrier"),
            Map.entry("join", "thread"),
            Map.entry("once", "the first call on"),
            Map.entry("guard_acquire", "the initialiser behind"),
            Map.entry("atomic_futex", "the future at"));

    private final Source source;
    private final Map<Id, Lookahead.Home> homes = new HashMap<>();

    private record Id(String noun, long number) {}

    WaitNames(Source source) {
        this.source = source;
    }

    /** The thread's call has made an object, and is about to return its id. */
    void made(TaskControlBlock task, SyncKind kind, long id) {
        if (id >= 0 && id < MOST_NAMED) {
            long[] registers = source.registersOf(task);
            registers[Reg.A0] = id;
            Lookahead.Home home = new Lookahead(source, registers, task.trapCx().sepc()).find();
            if (home != null) {
                homes.put(new Id(kind.noun(), id), home);
            }
        }
    }

    String variableOf(TaskControlBlock user, SyncKind kind, long id) {
        return variableOf(user, new Id(kind.noun(), id));
    }

    private String variableOf(TaskControlBlock user, Id id) {
        Lookahead.Home home = homes.get(id);
        boolean kept = home != null && source.value(home.address(), home.size()).orElse(-1) == home.value();
        String name = home != null && kept
                ? source.nameOf(user, home.address(), home.size()).name()
                : "";
        boolean telling = !name.isEmpty() && !name.startsWith("0x") && !name.contains("'s stack");
        return telling ? name : Long.toString(id.number());
    }

    Wait of(TaskControlBlock task, Blocker blocker) {
        String plain = blocker.describe();
        Matcher futex = FUTEX.matcher(plain);
        if (futex.find()) {
            Wait wait = onFutex(task, Long.parseUnsignedLong(futex.group(1), 16));
            return new Wait(wait.what() + plain.substring(futex.end()), wait.holder());
        }
        Matcher thread = THREAD.matcher(plain);
        TaskControlBlock holder = thread.find() ? liveThread(Long.parseLong(thread.group(1))) : null;
        Matcher object = OBJECT.matcher(plain);
        if (object.find()) {
            String name = variableOf(task, new Id(object.group(1), Long.parseLong(object.group(2))));
            return new Wait(object.group(1) + " " + name + plain.substring(object.end()), holder);
        }
        return new Wait(plain, holder);
    }

    private Wait onFutex(TaskControlBlock task, long address) {
        LinuxProcess linux = task.abi() instanceof LinuxProcess process ? process : null;
        String purpose = purposeOf(source.stackOf(task).libraryFunctions());
        if (linux != null && purpose.equals("thread")) {
            TaskControlBlock joined = linux.taskJoinedAt(address);
            return new Wait((joined == null ? "a thread" : joined.label()) + " to exit", joined);
        }
        String what = purpose + " " + source.lockAt(task, address);
        long owner = purpose.equals("mutex")
                ? source.value(address + OWNER_OFFSET, Integer.BYTES).orElse(0)
                : 0;
        if (linux == null || owner <= 0 || !source.usesGlibc()) {
            return new Wait(what, null);
        }
        TaskControlBlock holder = linux.taskWithId((int) owner);
        String who = holder == null ? "a thread that has ended or is in another process" : holder.label();
        return new Wait(what + ", held by " + (holder == task ? "itself" : who), holder);
    }

    private static String purposeOf(List<String> functions) {
        for (String function : functions) {
            for (Map.Entry<String, String> purpose : PURPOSES) {
                if (function.contains(purpose.getKey())) {
                    return purpose.getValue();
                }
            }
        }
        return "the futex at";
    }

    private @Nullable TaskControlBlock liveThread(long tid) {
        try {
            TaskControlBlock task = source.process().task(tid);
            return task.hasExited() ? null : task;
        } catch (Failure gone) {
            return null;
        }
    }
}
