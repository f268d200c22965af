package dakotaraptor.explore.run;

import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.schedule.Switch;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.task.TaskControlBlock;
import org.jspecify.annotations.Nullable;

/** A user thread as schedules know it: by a number that, unlike its PID and TID, is never reused within a run. */
public final class Strand {
    /** The {@link #target} of a step that no other thread can notice. */
    public static final long NOTHING = 0;

    final LoopWatch spins = new LoopWatch();

    /** The memory of its process. */
    Footprints memory;

    long stackBottom;

    /** The site of its latest step. */
    int site;

    long target = NOTHING;

    /** It was switched out just before a step, which it will therefore come to a second time. */
    boolean interrupted;

    /** It has just yielded, so asking again whether a thread or process has ended is nothing new. */
    boolean polling;

    /** When its sleep ends, in the guest's nanoseconds. */
    long wakesAt;

    /** How much progress there had been when it last gave way, having nothing to do. */
    long idleSince = -1;

    @Nullable
    Call pendingCall;

    private final int id;
    private final TaskControlBlock task;
    private final int[] visits = new int[Switch.SITES];
    private final int[] choices = new int[Switch.SITES];

    Strand(int id, TaskControlBlock task, Footprints memory) {
        this.id = id;
        this.task = task;
        this.memory = memory;
        this.stackBottom = task.res().ustackBottom();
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

    /** Its process has begun another program. */
    void moveInto(Footprints newMemory) {
        memory = newMemory;
        stackBottom = task.res().ustackBottom();
    }

    boolean ownsStackAt(long address) {
        return address >= stackBottom && address < stackBottom + Layout.USER_STACK_SIZE;
    }

    /** Counts a visit to a site, and returns how many there have been. */
    int visit(int at) {
        return ++visits[at];
    }

    /** Likewise for the visits that are choice points. */
    int choose(int at) {
        return ++choices[at];
    }
}
