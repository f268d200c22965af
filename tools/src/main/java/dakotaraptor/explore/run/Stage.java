package dakotaraptor.explore.run;

import dakotaraptor.explore.schedule.Switch;
import dakotaraptor.os.arch.Scause;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.isa.Csr;

/** What the parts of one {@link Director} have in common, and how each of them offers a step. */
final class Stage {
    // The targets that are not memory.
    /** Files, pipes, processes and the console. */
    static final long KERNEL = -1;
    /** What a library keeps to itself, such as the state of {@code rand}. */
    static final long LIBRARY = -2;
    /** Sleeps read this, so they commute with each other but not with timeouts and clocks. */
    static final long TIME = -3;
    /** Threads read this as they end, and whoever asks whether one has ended writes it. */
    static final long ENDINGS = -4;
    /** The order in which threads are made, which gives them their numbers. */
    static final long BIRTHS = -5;

    final Machine machine;
    final Hart hart;
    final Observer observer;
    final Effects effects;
    final Lineup lineup;
    final Chooser chooser;
    final Dispatcher dispatcher;
    final StoreBuffers buffers;
    final Livelocks livelocks;

    /** Whether every step that might matter is to be a choice, however often it comes. */
    final boolean isThorough;

    int threadsCreated;
    /** Whether there has been more than one process, so that two may share memory. */
    boolean hasForked;

    /** When the latest step was seen. A debugger that stops before an instruction makes it come by twice. */
    private long seenAt = -1;

    Stage(Machine machine, Plan plan, Observer observer) {
        this.machine = machine;
        this.observer = observer;
        hart = machine.hart();
        effects = plan.strategy().effects();
        isThorough = effects != Effects.NONE;
        lineup = new Lineup(machine);
        chooser = new Chooser(plan, lineup, observer);
        dispatcher = new Dispatcher(lineup, chooser);
        buffers = new StoreBuffers(chooser, observer, effects);
        livelocks = new Livelocks(
                dispatcher, buffers, observer, plan.script().unwatched().isEmpty());
    }

    /** Whether the running instruction has been let through already. */
    boolean isShownAgain() {
        return hart.executed() == seenAt;
    }

    /** Offers the choice before a step at {@link Strand#site}, and returns whether the thread is preempted. */
    boolean preempts(Strand strand, long pc, Pause reason, boolean worthAChoice) {
        Pause pause = reason == Pause.STEP ? strand.owed : reason;
        strand.arrive();
        if (pause != Pause.STEP) {
            strand.rounds.watch();
            strand.pauseUnderLock = strand.rounds.holdsLocks() ? pause : Pause.STEP;
            buffers.age(strand);
        }
        if (strand.rounds.arrive(pc, hart, livelocks.epoch())) {
            livelocks.cameRound(threadsCreated);
        }
        if (pause == Pause.SPIN) {
            lineup.idle(strand);
        }
        boolean hasRivals = dispatcher.threads() > 1;
        Strand chosen = chooser.choose(strand, pause, strand.site, worthAChoice && hasRivals);
        if (chosen != strand) {
            switchTo(chosen, strand);
        }
        return chosen != strand;
    }

    /** Has the kernel reschedule before the instruction that is next. */
    void switchTo(Strand chosen, Strand running) {
        running.interrupted = true;
        dispatcher.handOverTo(chosen);
        hart.setCsr(Csr.SIP, hart.csr(Csr.SIP) | 1 << Scause.SOFTWARE_INTERRUPT);
    }

    /** The thread now takes its step. */
    void proceed(Strand strand) {
        strand.interrupted = false;
        strand.isBeforeStep = false;
        strand.pendingCall = null;
        strand.wanted = null;
        seenAt = hart.executed();
    }

    /** The thread has done something that it cannot be shown to repeat, and that may end another's wait. */
    void progress(Strand strand) {
        lineup.progress();
        strand.rounds.forget();
        livelocks.disturb();
    }

    /** The target that stands for the memory at an address, in every process that has that memory. */
    long nameOf(Strand strand, long address) {
        return strand.memory.nameOf(strand.task(), address, hasForked);
    }

    /** Notes that a library or the kernel uses memory for the running thread. */
    void touch(Strand strand, long address, long length, boolean writes) {
        for (long at = address, end = address + length; at < end; ) {
            int size = (int) (Math.min(end, Layout.floor(at) + Layout.PAGE_SIZE) - at);
            Footprints.Page page = strand.memory.page(strand.task(), at, hasForked);
            if (page != null) {
                page.touch(strand, at, size, writes);
            }
            use(strand, at, size, writes);
            at += size;
        }
    }

    /** Tells of an access that stays within a page. */
    void use(Strand strand, long address, int size, boolean writes) {
        if (isThorough) {
            long first = nameOf(strand, address);
            long more = ((address + size - 1) >> SharedMemory.CELL_SHIFT) - (address >> SharedMemory.CELL_SHIFT);
            for (long cell = first; cell <= first + more; cell++) {
                effects.uses(cell, writes);
            }
        }
    }

    static int siteOf(long hash) {
        return (int) hash & (Switch.SITES - 1);
    }
}
