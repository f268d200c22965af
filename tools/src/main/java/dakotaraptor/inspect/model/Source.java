package dakotaraptor.inspect.model;

import dakotaraptor.debuginfo.Activation;
import dakotaraptor.debuginfo.Datum;
import dakotaraptor.debuginfo.DebugInfo;
import dakotaraptor.debuginfo.Frame;
import dakotaraptor.debuginfo.GuestMemory;
import dakotaraptor.debuginfo.Variable;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.os.task.TaskStatus;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Privilege;
import dakotaraptor.vm.elf.Symbol;
import dakotaraptor.vm.isa.Reg;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.WeakHashMap;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * One process, from one {@code exec} to the next, in the words of its source: where its threads are, what they wait
 * for, and what its memory is called. Asking leaves no trace in the guest. The process must still have its memory.
 */
public final class Source implements GuestMemory {
    /** How many calls a stack holds. C++ puts several of its headers' functions between two of the programmer's. */
    private static final int SHORT_STACK = 24;

    /** How far a stack is followed in search of a local, or of the thread's first function. */
    static final int LONG_STACK = 256;

    /** A Linux C library's record of a thread lies within so many bytes below its thread pointer. */
    private static final int THREAD_RECORD = 4096;

    /** No lock of a C library is larger. */
    private static final int LARGEST_LOCK = 56;
    /** A function of no more bytes does nothing but make a system call for its caller. */
    private static final int WRAPPER_BYTES = 24;

    private static final int ECALL = 0x73;

    private final Hart hart;
    private final ProcessControlBlock process;
    private final DebugInfo info;
    private @Nullable MemoryNames memoryNames;
    private @Nullable WaitNames waitNames;
    private @Nullable Map<TaskControlBlock, String> starts;

    Source(Hart hart, ProcessControlBlock process, DebugInfo info) {
        this.hart = hart;
        this.process = process;
        this.info = info;
    }

    public DebugInfo info() {
        return info;
    }

    public ProcessControlBlock process() {
        return process;
    }

    public boolean usesGlibc() {
        return info.elf().symbols().address("__libc_setup_tls").isPresent();
    }

    /** Whether a {@code pthread_t}, or an address in what it points at, is that of the Linux thread with this tp. */
    public static boolean isHandleOf(long handle, long threadPointer) {
        return threadPointer > handle && threadPointer - handle <= THREAD_RECORD;
    }

    @Override
    public OptionalLong word(long address) {
        try {
            return Layout.isUserRange(address, Long.BYTES)
                    ? OptionalLong.of(process.memorySet().observed().readWord(address))
                    : OptionalLong.empty();
        } catch (Failure unmapped) {
            return OptionalLong.empty();
        }
    }

    /** The {@code size} bytes at an address, extended by their sign. They may be the last that are mapped. */
    public OptionalLong value(long address, int size) {
        int inWord = (int) address & (Long.BYTES - 1);
        int skipped = inWord + size <= Long.BYTES ? inWord : 0;
        OptionalLong word = word(address - skipped);
        int unused = Long.SIZE - size * Byte.SIZE;
        return word.isEmpty() ? word : OptionalLong.of(word.getAsLong() >> (skipped * Byte.SIZE) << unused >> unused);
    }

    /** An integer register of a live thread, from the hart or else from its trap context. */
    public long register(TaskControlBlock task, int number) {
        return number == Reg.ZERO
                ? 0
                : isOnTheHart(task) ? hart.register(number) : task.trapCx().x(number);
    }

    /** Where a live thread is. */
    public CallStack stackOf(TaskControlBlock task) {
        return stackOf(task, pcOf(task));
    }

    /** The same for a caller that knows the instruction, as a probe does. */
    public CallStack stackOf(TaskControlBlock task, long pc) {
        List<Activation> calls = unwind(task, pc, SHORT_STACK);
        long[] pcs = new long[calls.size()];
        for (int i = 0; i < pcs.length; i++) {
            pcs[i] = calls.get(i).pc();
        }
        return new CallStack(info, pcs);
    }

    /** The programmer's function that the thread began with, or nothing if it has not been seen in one. */
    public String startOf(TaskControlBlock task) {
        if (starts == null) {
            starts = new WeakHashMap<>();
        }
        String known = starts.getOrDefault(task, "");
        if (!known.isEmpty() || task.hasExited()) {
            return known;
        } else if (task.tid() == 0 && info.elf().symbols().address("main").isPresent()) {
            known = "main";
        } else {
            for (Activation call : unwind(task, pcOf(task), LONG_STACK)) {
                for (Frame frame : info.framesAt(call.pc())) {
                    known = frame.own() && !frame.function().startsWith("0x") ? frame.function() : known;
                }
            }
        }
        starts.put(task, known);
        return known;
    }

    /** Such as "thread 1 (dine)". */
    public String threadName(TaskControlBlock task) {
        String start = startOf(task);
        return start.isEmpty() ? task.label() : task.label() + " (" + start + ")";
    }

    /**
     * Names {@code size} bytes, such as {@code forks[2]}, {@code main's i} or {@code queue->head}.
     *
     * @param user the live thread that uses them, whose pointers are tried
     */
    public Datum nameOf(TaskControlBlock user, long address, int size) {
        return memoryNames().of(user, address, size);
    }

    /** Names a lock of a C library. A symbol has no type to stop at, but one that is no larger than a lock is it. */
    public String lockAt(TaskControlBlock task, long address) {
        Variable global = info.globalAt(address);
        boolean whole = global != null
                && !global.isTyped()
                && global.memory().end() - global.memory().start() <= LARGEST_LOCK;
        return global != null && whole
                ? global.name()
                : nameOf(task, address, Integer.BYTES).name();
    }

    /** The C string at an address, a char for each byte, as far as it is mapped and {@code most} bytes at most. */
    public String string(long address, int most) {
        StringBuilder text = new StringBuilder();
        long word = 0;
        for (long at = address; text.length() < most; at++) {
            if (at == address || at % Long.BYTES == 0) {
                word = word(at & -Long.BYTES).orElse(0);
            }
            char next = (char) (word >>> (at % Long.BYTES * Byte.SIZE) & 0xff);
            if (next == 0) {
                break;
            }
            text.append(next);
        }
        return text.toString();
    }

    /** The place that calls a function of the program's whose only work is the system call that the thread is in. */
    public @Nullable Frame callerOf(TaskControlBlock task) {
        Symbol function = info.elf().symbols().at(pcOf(task));
        List<Frame> frames = stackOf(task).frames();
        int inside = (int) info.framesAt(pcOf(task)).stream().filter(Frame::own).count();
        boolean wrapper = function != null && function.size() <= WRAPPER_BYTES;
        int skipped = wrapper ? inside : inside - 1;
        return skipped > 0 && skipped < frames.size() ? frames.get(wrapper ? skipped : 1) : null;
    }

    /** The block of the heap that holds the address, if a watcher has {@link #followHeap followed} the heap. */
    public @Nullable Block blockAt(long address) {
        return memoryNames().blocks.apply(address);
    }

    public void followHeap(LongFunction<@Nullable Block> blocks) {
        memoryNames().blocks = blocks;
    }

    /** The blocker is the thread's own, or what it polls for. */
    public Wait waitOf(TaskControlBlock task, Blocker blocker) {
        return waitNames().of(task, blocker);
    }

    /** The variable that holds the id of one of the book's mutexes, semaphores or conditions; or else the id. */
    public String nameOf(TaskControlBlock user, SyncKind kind, long id) {
        return waitNames().variableOf(user, kind, id);
    }

    WaitNames waitNames() {
        if (waitNames == null) {
            waitNames = new WaitNames(this);
        }
        return waitNames;
    }

    private MemoryNames memoryNames() {
        if (memoryNames == null) {
            memoryNames = new MemoryNames(this);
        }
        return memoryNames;
    }

    List<Activation> unwind(TaskControlBlock task, long pc, int most) {
        return info.unwind(pc, registersOf(task), this, most);
    }

    long[] registersOf(TaskControlBlock task) {
        long[] registers = new long[Reg.COUNT];
        for (int i = 0; i < registers.length; i++) {
            registers[i] = register(task, i);
        }
        return registers;
    }

    /** A thread in a system call is at its {@code ecall}, although its trap context has moved on. */
    public long pcOf(TaskControlBlock task) {
        if (isOnTheHart(task)) {
            return hart.pc();
        }
        long pc = task.trapCx().sepc();
        return value(pc - Integer.BYTES, Integer.BYTES).orElse(0) == ECALL ? pc - Integer.BYTES : pc;
    }

    private boolean isOnTheHart(TaskControlBlock task) {
        return task.status() == TaskStatus.RUNNING && hart.privilege() == Privilege.USER;
    }
}
