package dakotaraptor.os.task;

import dakotaraptor.os.arch.TrapContext;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.MapArea;
import dakotaraptor.os.mm.MemorySet;
import dakotaraptor.os.mm.PageTableEntry;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Step;
import dakotaraptor.os.sync.WaitQueue;
import dakotaraptor.os.sync.Waiter;
import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.isa.Reg;

/**
 * Recognises the threads of one process that wait by polling, as the book's programs do, and lets them sleep. That is
 * what lets the machine idle under them, and what shows their deadlocks.
 *
 * <p>A thread that has made no call but fruitless waits and yields, and comes back to a wait with the same registers
 * and the same memory, will go round like that until something else happens. So it is parked until something does: a
 * sibling runs or a child exits. It cannot tell. One that counts its tries or calls {@code get_time} is never parked.
 */
public final class PollWatch {
    /** Polls before the first look. One more is added for each page, so that looking costs less than the polling. */
    private static final int PATIENCE = 4;

    /** A thread that pauses this often with no poll in between has gone on to other work. */
    private static final int MOST_PAUSES = 32;

    private static final long MULTIPLIER = 0x9e37_79b9_7f4a_7c15L;

    private final Hardware hardware;
    private final WaitQueue parked = new WaitQueue(Blocker.WokenBy.SIBLING, () -> "something to change");
    private final WaitQueue noChild = new WaitQueue(Blocker.WokenBy.SIBLING, () -> "a child, but has none");
    private long changes;
    private long sharedMemory;

    /** One thread's run of fruitless waits. Marks at doubling distances find a repeated state (Brent's method). */
    static final class Streak {
        private long changesSeen = -1;
        private long polls;
        private long nextMark;
        private boolean marked;
        private long mark;
        private long parkedAt;
        private int pauses;
        private boolean forChild;
    }

    PollWatch(Hardware hardware) {
        this.hardware = hardware;
    }

    /** The thread has done something other than poll. */
    public void progress(TaskControlBlock task) {
        task.streak = null;
        stir();
    }

    /** The thread yields, is interrupted or goes on after a wait: it may have written what a poller reads. */
    public void pause(TaskControlBlock task) {
        if (task.streak == null || ++task.streak.pauses > MOST_PAUSES) {
            progress(task);
        }
    }

    /** Something has happened that a polling thread might notice. */
    void stir() {
        changes++;
        parked.wakeAll();
    }

    /** Answers a wait with "not yet", at once or after parking. A blocking wait would have waited in {@code target}. */
    public Step notYet(TaskControlBlock task, Blocker target) {
        Streak streak = task.streak;
        if (streak == null) {
            stir();
            streak = new Streak();
            task.streak = streak;
        }
        streak.pauses = 0;
        streak.forChild |= target.wokenBy() == Blocker.WokenBy.CHILD;
        if (!repeats(task, streak)) {
            return Step.NOT_YET;
        }
        if (streak.parkedAt != streak.mark) {
            // On its way to this state it may have written to a stack, which is not hashed for the others.
            streak.parkedAt = streak.mark;
            parked.wakeAll();
        }
        return Step.block(new Parking(target, streak.forChild), () -> Step.NOT_YET);
    }

    /** Fails a wait in a process with no child. The book's {@code initproc} tries for ever once its shell has died. */
    public Step noChild(TaskControlBlock task) throws Failure {
        return notYet(task, noChild).andThen(unused -> {
            throw new Failure("no children");
        });
    }

    private boolean repeats(TaskControlBlock task, Streak streak) {
        MemorySet space = task.process().memorySet();
        if (streak.changesSeen != changes) {
            streak.changesSeen = changes;
            streak.polls = 0;
            streak.nextMark = (long) PATIENCE + space.pages();
            streak.marked = false;
        }
        if (streak.marked && streak.mark == ownState(task)) {
            return isUnchanged(space);
        }
        if (++streak.polls == streak.nextMark && isUnchanged(space)) {
            streak.mark = ownState(task);
            streak.marked = true;
            streak.nextMark *= 2;
        }
        return false;
    }

    /** Whether data and heap are as when last looked at. If not, every poller starts afresh. */
    private boolean isUnchanged(MemorySet space) {
        long hash = 0;
        for (MapArea area : space.areas()) {
            boolean shared = area.kind() == MapArea.Kind.PROGRAM || area.kind() == MapArea.Kind.HEAP;
            if (shared && PageTableEntry.has(area.permission(), PageTableEntry.W)) {
                hash = mixVirtual(hash, space, area.start(), area.end());
            }
        }
        if (hash == sharedMemory) {
            return true;
        }
        sharedMemory = hash;
        stir();
        return false;
    }

    /** A hash of the thread's registers and of the part of its stack that is in use. */
    private long ownState(TaskControlBlock task) {
        long context = task.trapCx().physicalAddress();
        long hash = mixPhysical(0, context, context + TrapContext.WORDS * Long.BYTES);
        TaskUserRes res = task.res();
        long sp = task.trapCx().x(Reg.SP) & -Long.BYTES;
        return mixVirtual(hash, res.memorySet(), Math.max(sp, res.ustackBottom()), res.ustackTop());
    }

    private long mixVirtual(long seed, MemorySet space, long start, long end) {
        long hash = seed;
        for (long address = start; address < end; address = Layout.floor(address) + Layout.PAGE_SIZE) {
            long physical = space.translate(address);
            hash = mixPhysical(hash, physical, Layout.floor(physical) + Layout.PAGE_SIZE);
        }
        return hash;
    }

    private long mixPhysical(long seed, long start, long end) {
        long hash = seed;
        for (long address = start; address < end; address += Long.BYTES) {
            hash = Long.rotateLeft((hash ^ hardware.loadWord(address)) * MULTIPLIER, 31);
        }
        return hash;
    }

    /** A place among the parked threads, which reports as what the thread polls for. */
    private final class Parking implements Blocker {
        private final Blocker target;
        private final boolean forChild;

        Parking(Blocker target, boolean forChild) {
            this.target = target;
            this.forChild = forChild;
        }

        @Override
        public void add(Waiter waiter) {
            parked.add(waiter);
        }

        @Override
        public void remove(Waiter waiter) {
            parked.remove(waiter);
        }

        @Override
        public WokenBy wokenBy() {
            return forChild ? WokenBy.CHILD : WokenBy.SIBLING;
        }

        @Override
        public String describe() {
            return target.describe() + " (polling)";
        }
    }
}
