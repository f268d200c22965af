package dakotaraptor.explore.run;

import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.call.Libraries;
import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Probe;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;

/**
 * Runs one machine by a {@link Plan}: {@link #attach} it before the kernel loads. It needs the virtual clock.
 *
 * <p>A <i>step</i> is a memory access, a system call or a library call that a program's own code makes. The director
 * sees each just before it happens, and to preempt the thread there it raises the software interrupt, which the kernel
 * answers by rescheduling.
 */
public final class Director {
    private final Stage stage;
    private final SharedMemory discovered = new SharedMemory();
    private final Calls calls;
    private final MemorySteps memorySteps;
    private final KernelSteps kernelSteps;
    private final Lives lives;
    private final LongHashSet unwatched = new LongHashSet();
    private final boolean watchesLibraries;

    Director(Machine machine, Plan plan, SharedMemory known, Observer observer, Libraries libraries) {
        stage = new Stage(machine, plan, observer);
        Synchronisation synchronisation = new Synchronisation(stage);
        calls = new CallSteps(stage, synchronisation, libraries).calls();
        memorySteps = new MemorySteps(stage, calls);
        kernelSteps = new KernelSteps(stage, synchronisation, calls);
        lives = new Lives(
                stage, synchronisation, kernelSteps, calls, space -> new Footprints(space, machine, known, discovered));
        plan.script().unwatched().forEach(unwatched::add);
        watchesLibraries = plan.strategy().watchesLibraries();
    }

    public static Director replaying(Machine machine, Schedule schedule) {
        return replaying(machine, schedule, Observer.DEAF);
    }

    /** Replays for an observer, whom the caller must also {@link #admit}. */
    public static Director replaying(Machine machine, Schedule schedule, Observer observer) {
        return new Director(machine, Plan.replay(schedule), new SharedMemory(), observer, new Libraries());
    }

    /** After {@link #attach}: starts an observer, and returns the options under which it hears the kernel too. */
    public BootOptions admit(Observer admitted, BootOptions options) {
        admitted.starts(stage.machine);
        return admitted == Observer.DEAF
                ? options
                : admitted.attach(stage.machine, calls, options.withEvents(admitted));
    }

    public Calls calls() {
        return calls;
    }

    /** Starts to watch the hart, and returns the options under which the kernel obeys. */
    public BootOptions attach(BootOptions options) {
        BootOptions followed = calls.attach(options);
        stage.hart.addProbe(new Steps());
        return followed.withScheduler(stage.dispatcher).withEvents(lives);
    }

    Stage stage() {
        return stage;
    }

    SharedMemory discovered() {
        return discovered;
    }

    /** The probe. It may be shown what it ignores, for the sake of another. */
    private final class Steps implements Probe {
        /** When a library's latest system call was seen. */
        private long calledAt = -1;

        @Override
        public boolean watchesUserEffectsOnly() {
            return true;
        }

        @Override
        public boolean ignores(long pc) {
            return calls.isOwn(pc) ? isUnwatched(pc) : !watchesLibraries;
        }

        private boolean isUnwatched(long pc) {
            return !unwatched.isEmpty() && unwatched.contains(pc);
        }

        @Override
        public boolean beforeAccess(long pc, Access access, long address, int size) {
            if (calls.isOwn(pc)) {
                return !isUnwatched(pc) && !stage.isShownAgain() && memorySteps.before(pc, access, address, size);
            } else if (watchesLibraries && stage.dispatcher.threads() > 1) {
                memorySteps.inLibrary(access, address, size);
            }
            return false;
        }

        @Override
        public boolean beforeSystemCall(long pc) {
            if (stage.hart.executed() == calledAt) {
                return false;
            } else if (kernelSteps.before(pc)) {
                return true;
            }
            calledAt = stage.hart.executed();
            return false;
        }
    }
}
