package dakotaraptor.explore.run;

import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.vm.cpu.Probe;
import dakotaraptor.vm.isa.Instruction;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Reg;

/** The steps that are accesses of a program's own code to memory. */
final class MemorySteps {
    /** One step in so many is sampled. It is a prime, so as not to keep time with a loop. */
    private static final int SAMPLING = 251;

    // The bits of a fence: which accesses before it are ordered, and with which after it. A fence.tso has them all.
    private static final int EARLIER_STORES = 1 << 24;
    private static final int LATER_LOADS = 1 << 21;

    private final Stage stage;
    private final Calls calls;

    MemorySteps(Stage stage, Calls calls) {
        this.stage = stage;
        this.calls = calls;
    }

    /** Returns whether the thread is preempted before the access. */
    boolean before(long pc, Probe.Access access, long address, int size) {
        Strand strand = stage.dispatcher.current();
        if (access == Probe.Access.FENCE) {
            return (strand.hasStored || stage.buffers.holdsFor(strand)) && beforeFence(strand, pc);
        }
        Footprints.Page page = strand.memory.page(strand.task(), address, stage.hasForked);
        if (page == null) {
            return false;
        }
        boolean atomic = access != Probe.Access.LOAD && access != Probe.Access.STORE;
        boolean writes = access.writes();
        boolean shared = page.touch(strand, address, size, writes);
        // A switch between lr and sc would only make the pair start again.
        if (!strand.interrupted && access != Probe.Access.STORE_CONDITIONAL) {
            // Atomics often sit in small functions, so their caller is part of their site.
            strand.site = Stage.siteOf(atomic ? Hash.of(pc, stage.hart.register(Reg.RA)) : pc >> 1);
            strand.target = shared || atomic ? address & -Long.BYTES : Strand.NOTHING;
            Pause pause = access == Probe.Access.STORE
                    ? Pause.STEP
                    : strand.spins.look(strand.site, Hash.of(address, page.word(address)), stage.hart);
            boolean isNews = access == Probe.Access.STORE || stage.isThorough || !strand.spins.isStale(strand.site);
            boolean hasRivals = strand.memory.threads > 1 || page.isCommon();
            if (stage.preempts(strand, pc, pause, (shared || atomic) && hasRivals && isNews)) {
                return true;
            }
        }
        stage.proceed(strand);
        boolean onOwnStack = strand.ownsStackAt(address);
        if (writes && !onOwnStack && !(atomic && strand.spins.isRepeat(strand.site))) {
            stage.lineup.progress();
            strand.writes++;
        }
        if (shared || atomic) {
            stage.use(strand, address, size, writes);
        }
        if (strand.hasStored && shared && !atomic) {
            stage.effects.overtakes(strand);
        }
        strand.hasStored = stage.isThorough && !atomic && (strand.hasStored || (shared && writes));
        if (stage.buffers.mayAct(strand)) {
            stage.buffers.before(strand, pc, access, address, size, shared && strand.memory.threads > 1);
        }
        if (strand.rounds.isWatched()) {
            strand.rounds.touch(page.physical(address), address, size, writes, shared || !onOwnStack);
        }
        tell(strand, pc, access, address, size, shared);
        return false;
    }

    private void tell(Strand strand, long pc, Probe.Access access, long address, int size, boolean shared) {
        if (shared) {
            strand.target = address & -Long.BYTES;
            stage.observer.accesses(strand, stage.chooser.steps(), pc, access, address, size);
        } else if (stage.chooser.steps() % SAMPLING == 0 && strand.target == Strand.NOTHING) {
            stage.observer.samples(pc, address);
        }
    }

    /** A fence is a step only while it has stores to bring out. */
    private boolean beforeFence(Strand strand, long pc) {
        Instruction fence = calls.library().instructionAt(pc);
        if (fence.op() == Op.FENCE_TSO || (fence.bits() & (EARLIER_STORES | LATER_LOADS)) == EARLIER_STORES) {
            stage.buffers.keepOrder(strand);
        } else if (fence.op() != Op.FENCE || (fence.bits() & EARLIER_STORES) != 0) {
            if (!strand.interrupted && stage.buffers.holdsFor(strand)) {
                strand.site = Stage.siteOf(pc >> 1);
                strand.target = Strand.NOTHING;
                if (stage.preempts(strand, pc, Pause.STEP, true)) {
                    return true;
                }
            }
            stage.proceed(strand);
            stage.buffers.drain(strand);
        }
        return false;
    }

    /** Notes which of the program's memory a library call uses. What locks and the heap do inside is their own. */
    void inLibrary(Probe.Access access, long address, int size) {
        Strand strand = stage.dispatcher.current();
        Call call = calls.innermost(strand.task());
        if (call != null
                && access != Probe.Access.FENCE
                && !Operation.isUnderstood(call.routine())
                && !(strand.ownsStackAt(address) && address < call.stackPointer())) {
            stage.touch(strand, address, size, access.writes());
        }
    }
}
