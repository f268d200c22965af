package dakotaraptor.explore.run;

import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.schedule.Switch;
import dakotaraptor.os.task.TaskControlBlock;
import org.jspecify.annotations.Nullable;

/** A user thread as schedules know it: by a number that, unlike its PID and TID, is never reused within a run. */
public final class Strand {
    /** The {@link #target} of a step that no other thread can notice. */
    public static final long NOTHING = 0;

    static final long NEVER = Long.MAX_VALUE;

    final LoopWatch spins = new LoopWatch();
    final Rounds rounds;

    /** The memory of its process. */
    Footprints memory;

    long stackBottom;
    long stackTop;

    /** The site of its latest step. */
    int site;

    long target = NOTHING;

    /** It was switched out just before a step, which it will therefore come to a second time. */
    boolean interrupted;

    /** It has just yielded, so asking again whether a thread or process has ended is nothing new. */
    boolean polling;

    /** When the clock ends its wait, in the guest's nanoseconds. */
    long wakesAt = NEVER;

    /** Something else may end that wait sooner. */
    boolean mayTimeOut;

    /** How much progress there had been when it last gave way, having nothing to do. */
    long idleSince = -1;

    @Nullable
    Call pendingCall;

    boolean isBeforeStep;
    /** How many stores it has made outside its stack. */
    long writes;
    /** A library call has shown it to be waiting in a loop, so it is to give way at its next step. */
    Pause owed = Pause.STEP;
    /** How many time slices have ended inside a library since its latest step. */
    int slicesInLibrary;
    /** How often the chooser has been asked about other threads' stores during its latest step. */
    int questions;

    /** The mutex that it will take as soon as it runs. */
    Synchronisation.@Nullable Lock wanted;

    // What it is in the middle of.
    @Nullable
    Operation operation;

    @Nullable
    Purpose syscall;

    @Nullable
    Strand joining;

    long buffer;
    long bufferLength;
    /** It has blocked or yielded, and will use the target {@link #resumesOn} when it goes on. */
    boolean isInsideCall;

    long resumesOn = NOTHING;
    /** Its library call has done what it does by way of calls that were seen. */
    boolean isAccountedFor;
    /** Its wait on a condition is over, and it has yet to get the mutex. */
    boolean isSignalled;
    /** That wait is being served by an unlock, and a lock is to follow. */
    boolean isDiverted;

    int spuriousWakeUps;

    /** It has stored to shared memory since the latest point at which its buffer is drained. */
    boolean hasStored;
    /** Why it has given way while it held a mutex, if it has. */
    Pause pauseUnderLock = Pause.STEP;

    /** The latest thread that it has made. */
    @Nullable
    Strand child;

    private final int id;
    private final TaskControlBlock task;
    private final int[] visits = new int[Switch.SITES];
    private final int[] choices = new int[Switch.SITES];

    Strand(int id, TaskControlBlock task, Footprints memory, Rounds rounds) {
        this.rounds = rounds;
        this.id = id;
        this.task = task;
        this.memory = memory;
        stackBottom = task.res().ustackBottom();
        stackTop = task.res().ustackTop();
    }

    public int id() {
        return id;
    }

    public TaskControlBlock task() {
        return task;
    }

    /** Names the memory or kernel object that its next step uses. Two steps on different targets commute. */
    public long target() {
        return target;
    }

    /** The library call that it stands before, if it does. */
    public @Nullable Call pendingCall() {
        return pendingCall;
    }

    /** Whether the timer has caught it between two steps. */
    public boolean isBetweenSteps() {
        return !isBeforeStep && !isInsideCall;
    }

    /** The mutex that its next step takes, as a target of {@link Effects}; or {@link #NOTHING}. */
    public long wantedMutex() {
        return wanted == null ? NOTHING : wanted.name;
    }

    /** Whether another thread holds that mutex, so that all it could do is to block. */
    public boolean isHeldUp() {
        Strand holder = wanted == null ? null : wanted.holder;
        return holder != null && holder != this && !holder.task.hasExited();
    }

    /** Whether it has been woken from a wait on a condition, and has only the library's own work to do next. */
    public boolean isLeavingWait() {
        return operation != null && operation.kind() == Operation.Kind.WAIT && isSignalled && wanted == null;
    }

    /** Whether it is blocked, and to choose it is to let its time run out. */
    public boolean isAsleep() {
        return task.blocker() != null;
    }

    /** Whether it has been round a loop that left no trace, so that the run has a shorter one just like it. */
    public boolean hasLoopedInVain() {
        return rounds.isIdle();
    }

    public int spuriousWakeUps() {
        return spuriousWakeUps;
    }

    /** Whether it is in the middle of taking a mutex, which a round may wait for. */
    boolean isLocking() {
        return operation != null && operation.kind() == Operation.Kind.LOCK;
    }

    /** It has come to a new step. */
    void arrive() {
        isBeforeStep = true;
        owed = Pause.STEP;
        slicesInLibrary = 0;
        questions = 0;
    }

    /** Its process has begun another program. */
    void moveInto(Footprints newMemory) {
        memory = newMemory;
        stackTop = task.res().ustackTop();
        stackBottom = task.res().ustackBottom();
    }

    boolean ownsStackAt(long address) {
        return address >= stackBottom && address < stackTop;
    }

    /** Counts a visit to a site, and returns how many there have been. */
    int visit(int at) {
        return ++visits[at];
    }

    int visits(int at) {
        return visits[at];
    }

    /** Counts a visit that is a choice point. */
    int choose(int at) {
        return ++choices[at];
    }
}
