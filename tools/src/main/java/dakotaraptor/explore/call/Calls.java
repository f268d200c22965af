package dakotaraptor.explore.call;

import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Probe;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Follows the threads of one machine into their libraries and back: {@link #attach} it before the kernel loads and
 * before any probe that asks it, and {@link #listen}.
 *
 * <p>It stops the hart at the start of each function and after each call instruction, and keeps a stack of {@link
 * Frame}s for each thread. A frame is over once control is back with its caller or the stack has shrunk past it, which
 * also covers tail calls, {@code longjmp} and exceptions. An instruction may be shown twice, so each change of a stack
 * is made only once.
 */
public final class Calls {
    /** Hears of the program's calls, and of the {@link Routine}s that other library functions call for it. */
    public interface Listener {
        /** The function's first instruction is next. */
        default void entered(TaskControlBlock task, Call call) {}

        /** The result means nothing if the call was left by an exception or a {@code longjmp}. */
        default void returned(TaskControlBlock task, Call call, long result) {}

        /** A library calls the program's {@code function} outside any call: a constructor, main or a thread's. */
        default void begins(TaskControlBlock task, long function) {}

        /** Such a function has returned. */
        default void leaves(TaskControlBlock task, long function) {}
    }

    /** Is asked before the listeners hear. Returning true abandons the instruction, as for a {@link Probe}. */
    public interface Usher {
        default boolean holdsBack(Call call) {
            return false;
        }

        /** The call has begun, and the listeners know. To move the pc now is to have other code serve it. */
        default boolean diverts(Call call) {
            return false;
        }

        default boolean holdsBackReturn(Call call) {
            return false;
        }

        /** A wait on a condition is about to take its mutex again. */
        default boolean holdsBackRelock(Call wait) {
            return false;
        }

        /** The program's instruction at {@code pc} jumps to itself, if it jumps. */
        default boolean holdsBackTightLoop(long pc) {
            return false;
        }

        /** The program reads the time or a count of instructions, without the kernel. */
        default void readsCounter() {}

        /** A function of the program has returned to {@code pc}, in a library; perhaps for good. */
        default boolean holdsBackLibrary(long pc, boolean outsideAnyCall) {
            return false;
        }
    }

    private final Hart hart;
    private final Libraries libraries;
    private final Usher usher;
    private final List<Listener> listeners = new ArrayList<>();
    private final Map<TaskControlBlock, Trail> trails = new HashMap<>();
    private @Nullable Library loaded;
    private @Nullable Trail running;

    public Calls(Machine machine, Libraries libraries) {
        this(machine, libraries, new Usher() {});
    }

    public Calls(Machine machine, Libraries libraries, Usher usher) {
        this.hart = machine.hart();
        this.libraries = libraries;
        this.usher = usher;
    }

    /** Starts to watch the hart, and returns the options under which the kernel reports to it. */
    public BootOptions attach(BootOptions options) {
        Watcher watcher = new Watcher();
        hart.addProbe(watcher);
        return options.withEvents(watcher);
    }

    public void listen(Listener listener) {
        listeners.add(listener);
    }

    /** That of the user thread that runs, or ran last. */
    public Library library() {
        return Objects.requireNonNull(running).library;
    }

    /** That of a thread that has not exited. */
    public Library library(TaskControlBlock task) {
        return Objects.requireNonNull(trails.get(task)).library;
    }

    /** Whether {@code pc} is in the running program's own code. The kernel's code is not. */
    public boolean isOwn(long pc) {
        return running != null && running.library.isOwn(pc);
    }

    /** The call of the program's that the thread is in, or null while it runs its own code or has none under way. */
    public @Nullable Call current(TaskControlBlock task) {
        List<Frame> frames = framesOf(task);
        for (int i = frames.size() - 1; i >= 0 && frames.get(i) instanceof Call call; i--) {
            if (call.isOutermost()) {
                return call;
            }
        }
        return null;
    }

    /** The newest of the calls that the thread has open, or null while it runs its own code. */
    public @Nullable Call innermost(TaskControlBlock task) {
        List<Frame> frames = framesOf(task);
        return !frames.isEmpty() && frames.get(frames.size() - 1) instanceof Call call ? call : null;
    }

    /** The call that the thread is being held back from, which listeners have not heard of yet. */
    public @Nullable Call pending(TaskControlBlock task) {
        Trail trail = trails.get(task);
        return trail == null ? null : trail.pending;
    }

    /** The calls that the thread has open, the oldest first. */
    public List<Call> stack(TaskControlBlock task) {
        List<Call> open = new ArrayList<>();
        for (Frame frame : framesOf(task)) {
            if (frame instanceof Call call) {
                open.add(call);
            }
        }
        return open;
    }

    private List<Frame> framesOf(TaskControlBlock task) {
        Trail trail = running != null && running.task == task ? running : trails.get(task);
        return trail == null ? List.of() : trail.frames;
    }

    /** Where one thread is. */
    private final class Trail {
        final TaskControlBlock task;
        final Library library;
        final List<Frame> frames = new ArrayList<>();

        /** Whose code it runs while it has no frames. Most threads start in a library. */
        boolean restsInOwnCode;

        @Nullable
        Call pending;

        Trail(TaskControlBlock task, Library library) {
            this.task = task;
            this.library = library;
        }

        boolean arrivesAt(long pc) {
            Library.Function function = library.functionAt(pc);
            if (function == null) {
                return returnsTo(pc);
            } else if (!library.isOwn(pc)) {
                return enters(function);
            } else if (!isInOwnCode()) {
                frames.add(new Frame.Callback(pc, hart.register(Reg.SP)));
                for (int i = 0; frames.size() == 1 && i < listeners.size(); i++) {
                    listeners.get(i).begins(task, pc);
                }
            }
            return false;
        }

        private boolean isInOwnCode() {
            return frames.isEmpty() ? restsInOwnCode : top() instanceof Frame.Callback;
        }

        private boolean enters(Library.Function function) {
            long returnAddress = hart.register(Reg.RA);
            if (!frames.isEmpty() && top() instanceof Call open) {
                boolean sameFrame =
                        open.returnAddress() == returnAddress && open.stackPointer() == hart.register(Reg.SP);
                if (sameFrame && open.entry() == function.entry()) {
                    return false;
                } else if (!sameFrame && library.isOwn(returnAddress) && returnsTo(returnAddress)) {
                    return true; // An exception had brought it back to its own code, unseen.
                } else if (function.routine() == Routine.MUTEX_LOCK
                        && open.routine().waitsOnCondition()
                        && !frames.isEmpty()
                        && top() == open) {
                    return usher.holdsBackRelock(open);
                }
            }
            boolean outermost = isInOwnCode();
            if (!outermost && (!function.routine().mattersInside() || isInside(function.routine()))) {
                return false;
            }
            Call call = new Call(function, hart, outermost);
            pending = call;
            if (usher.holdsBack(call)) {
                return true;
            }
            pending = null;
            frames.add(call);
            for (int i = 0; i < listeners.size(); i++) {
                listeners.get(i).entered(task, call);
            }
            return usher.diverts(call);
        }

        /** Whether the routine would only be doing the work of one that is under way. */
        private boolean isInside(Routine routine) {
            Routine.Family family = routine.family();
            for (int i = frames.size() - 1; i >= 0 && frames.get(i) instanceof Call call; i--) {
                Routine outer = call.routine();
                if (family == Routine.Family.PLAIN ? outer.mattersInside() : outer.family() == family) {
                    return true;
                }
            }
            return false;
        }

        boolean returnsTo(long pc) {
            boolean own = library.isOwn(pc);
            long stackPointer = hart.register(Reg.SP);
            while (!frames.isEmpty() && isOver(top(), pc, own, stackPointer)) {
                if (top() instanceof Call call ? usher.holdsBackReturn(call) : holdsBackLibrary(pc, own)) {
                    return true;
                }
                pop();
            }
            restsInOwnCode = frames.isEmpty() ? own : restsInOwnCode;
            return false;
        }

        /** A function that has made no frame yet may branch to a place that is also after a call. */
        private boolean isOver(Frame frame, long pc, boolean own, long stackPointer) {
            if (frame.stackPointer() < stackPointer) {
                return true;
            }
            return frame instanceof Call call
                    ? own || (pc == call.returnAddress() && stackPointer == call.stackPointer())
                    : !own;
        }

        private boolean holdsBackLibrary(long pc, boolean own) {
            return !own && usher.holdsBackLibrary(pc, frames.size() == 1);
        }

        private void pop() {
            Frame frame = frames.remove(frames.size() - 1);
            for (int i = 0; i < listeners.size(); i++) {
                if (frame instanceof Call call) {
                    listeners.get(i).returned(task, call, hart.register(Reg.A0));
                } else if (frame instanceof Frame.Callback callback && frames.isEmpty()) {
                    listeners.get(i).leaves(task, callback.function());
                }
            }
        }

        private Frame top() {
            return frames.get(frames.size() - 1);
        }
    }

    /** The probe, and what keeps a trail for each user thread. */
    private final class Watcher implements Probe, KernelEvents {
        @Override
        public boolean watchesUserEffectsOnly() {
            return true;
        }

        @Override
        public boolean ignores(long pc) {
            return true;
        }

        @Override
        public boolean stopsAt(long pc) {
            return running != null && (running.library.isOddity(pc) || running.library.isLandmark(pc));
        }

        @Override
        public boolean beforeInstruction(long pc) {
            Trail trail = running;
            if (trail == null) {
                return false;
            } else if (trail.library.isCounterRead(pc)) {
                usher.readsCounter();
            }
            return trail.arrivesAt(pc) || (trail.library.isTightLoop(pc) && usher.holdsBackTightLoop(pc));
        }

        @Override
        public void programLoaded(ProcessControlBlock process, ElfFile elf) {
            Library library = libraries.of(elf);
            loaded = library;
            if (running != null && running.task.process() == process) {
                running = new Trail(running.task, library);
                trails.put(running.task, running);
            }
        }

        @Override
        public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
            if (task.isKernelThread()) {
                return;
            }
            Trail parent = trails.get(creator);
            Trail trail = new Trail(task, parent == null ? Objects.requireNonNull(loaded) : parent.library);
            if (parent != null && parent.task.process() != task.process()) {
                trail.frames.addAll(parent.frames);
                trail.restsInOwnCode = parent.restsInOwnCode;
            }
            trails.put(task, trail);
        }

        @Override
        public void switchedIn(TaskControlBlock task) {
            running = trails.getOrDefault(task, running);
        }

        @Override
        public void taskExited(TaskControlBlock task) {
            trails.remove(task);
        }
    }
}
