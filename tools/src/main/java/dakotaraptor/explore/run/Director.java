package dakotaraptor.explore.run;

import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.call.Libraries;
import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.explore.schedule.Switch;
import dakotaraptor.os.arch.Scause;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Probe;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Reg;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * Runs one machine by a {@link Plan}: {@link #attach} it before the kernel loads. It needs the virtual clock.
 *
 * <p>A <i>step</i> is a memory access or a system call of a user thread. The director sees each just before it happens,
 * and to preempt the thread there it raises the software interrupt, which the kernel answers by rescheduling.
 */
public final class Director {
    private static final long NANOS_PER_MILLI = 1_000_000;

    /** The target of the system calls on files, pipes, processes and the console. */
    private static final long KERNEL = -1;

    /** One step in so many is sampled. It is a prime, so as not to keep time with a loop. */
    private static final int SAMPLING = 251;

    private final Machine machine;
    private final Hart hart;
    private final SharedMemory known;
    private final SharedMemory discovered = new SharedMemory();
    private final Observer observer;
    private final Calls calls;
    private final Lineup lineup;
    private final Chooser chooser;
    private final Dispatcher dispatcher;
    private final LongHashSet unwatched;
    private int threadsCreated;

    /** When the latest step was seen. A debugger that stops before an instruction makes it come by twice. */
    private long seenAt = -1;

    Director(Machine machine, Plan plan, SharedMemory known, Observer observer, Libraries libraries, Rules rules) {
        calls = new Calls(machine, libraries);
        this.machine = machine;
        this.hart = machine.hart();
        this.known = known;
        this.observer = observer;
        unwatched = new LongHashSet();
        plan.script().unwatched().forEach(unwatched::add);
        lineup = new Lineup(machine);
        chooser = new Chooser(plan, lineup, observer);
        dispatcher = new Dispatcher(lineup, chooser);
    }

    public static Director replaying(Machine machine, Schedule schedule) {
        return new Director(
                machine, Plan.replay(schedule), new SharedMemory(), Observer.DEAF, new Libraries(), Rules.USUAL);
    }

    /** Replays for an observer, whom the caller must also {@link #admit}. */
    public static Director replaying(Machine machine, Schedule schedule, Observer observer) {
        return new Director(machine, Plan.replay(schedule), new SharedMemory(), observer, new Libraries(), Rules.USUAL);
    }

    /** After {@link #attach}: starts an observer, and returns the options under which it hears the kernel too. */
    public BootOptions admit(Observer admitted, BootOptions options) {
        admitted.starts(machine);
        return admitted == Observer.DEAF ? options : admitted.attach(machine, calls, options.withEvents(admitted));
    }

    public Calls calls() {
        return calls;
    }

    /** Starts to watch the hart, and returns the options under which the kernel obeys. */
    public BootOptions attach(BootOptions options) {
        BootOptions followed = calls.attach(options);
        hart.addProbe(new Steps());
        return followed.withScheduler(dispatcher).withEvents(new Lives());
    }

    Chooser chooser() {
        return chooser;
    }

    SharedMemory discovered() {
        return discovered;
    }

    int threadsCreated() {
        return threadsCreated;
    }

    Lineup lineup() {
        return lineup;
    }

    /** Offers the choice before a step, and returns whether the thread is preempted. */
    private boolean preempts(Strand strand, Pause pause, boolean worthAChoice) {
        if (pause == Pause.SPIN) {
            lineup.idle(strand);
        }
        Strand chosen = chooser.choose(strand, pause, strand.site, worthAChoice);
        if (chosen == strand) {
            return false;
        }
        strand.interrupted = true;
        dispatcher.handOverTo(chosen);
        hart.setCsr(Csr.SIP, hart.csr(Csr.SIP) | 1 << Scause.SOFTWARE_INTERRUPT);
        return true;
    }

    /** Atomics and system calls mostly sit in small functions of a library, so their caller is part of their site. */
    private int siteOf(long pc, boolean withCaller) {
        return (int) (withCaller ? Hash.of(pc, hart.register(Reg.RA)) : pc >> 1) & (Switch.SITES - 1);
    }

    /** The probe. */
    private final class Steps implements Probe {
        @Override
        public boolean watchesUserEffectsOnly() {
            return true;
        }

        @Override
        public boolean ignores(long pc) {
            return !unwatched.isEmpty() && unwatched.contains(pc);
        }

        @Override
        public boolean beforeAccess(long pc, Access access, long address, int size) {
            Strand strand = dispatcher.current();
            Footprints.Page page = access == Access.FENCE || ignores(pc) ? null : strand.memory.page(address);
            if (page == null || hart.executed() == seenAt) {
                return false;
            }
            boolean atomic = access != Access.LOAD && access != Access.STORE;
            boolean writes = access.writes();
            boolean shared = page.touch(strand, address, size, writes);
            // A switch between lr and sc would only make the pair start again.
            if (!strand.interrupted && access != Access.STORE_CONDITIONAL) {
                strand.site = siteOf(pc, atomic);
                strand.target = shared || atomic ? address & -Long.BYTES : Strand.NOTHING;
                Pause pause = access == Access.STORE
                        ? Pause.STEP
                        : strand.spins.look(strand.site, Hash.of(address, page.word(address)), hart);
                boolean worthAChoice = (shared || atomic)
                        && strand.memory.threads > 1
                        && (access == Access.STORE || !strand.spins.isStale(strand.site));
                if (preempts(strand, pause, worthAChoice)) {
                    return true;
                }
            }
            if (writes && !strand.ownsStackAt(address) && !(atomic && strand.spins.isRepeat(strand.site))) {
                lineup.progress();
            }
            if (shared) {
                strand.target = address & -Long.BYTES;
                observer.accesses(strand, chooser.steps(), pc, access, address, size);
            } else if (!atomic && chooser.steps() % SAMPLING == 0) {
                observer.samples(pc, address);
            }
            return proceed(strand);
        }

        @Override
        public boolean beforeSystemCall(long pc) {
            Strand strand = dispatcher.current();
            Syscall call = Syscall.of(hart.register(Reg.A7));
            if (call == null || hart.executed() == seenAt) {
                return false;
            }
            if (!strand.interrupted) {
                strand.site = siteOf(pc, true);
                strand.target = targetOf(call, strand);
                if (preempts(strand, pauseBefore(call, strand), isWorthAChoice(call, strand))) {
                    return true;
                }
            }
            if (!mayBePolling(call)) {
                lineup.progress();
            }
            if (call == Syscall.SLEEP) {
                strand.wakesAt = machine.nanos() + hart.register(Reg.A0) * NANOS_PER_MILLI;
            }
            strand.polling = call == Syscall.YIELD;
            observer.calls(strand, chooser.steps(), pc, call);
            return proceed(strand);
        }

        private boolean proceed(Strand strand) {
            strand.interrupted = false;
            seenAt = hart.executed();
            return false;
        }

        private Pause pauseBefore(Syscall call, Strand strand) {
            if (call == Syscall.GET_TIME) {
                lineup.watchClock();
                strand.spins.look(strand.site, machine.nanos() / NANOS_PER_MILLI, hart);
                return strand.spins.isRepeat(strand.site) ? Pause.SPIN : Pause.STEP;
            }
            Pause pause = mayBePolling(call) ? strand.spins.look(strand.site, strand.target, hart) : Pause.STEP;
            if (call != Syscall.YIELD) {
                return strand.polling ? Pause.STEP : pause;
            }
            if (pause == Pause.SPIN) {
                lineup.idle(strand);
            }
            return Pause.STEP; // The yield itself will bring a choice.
        }

        private boolean isWorthAChoice(Syscall call, Strand strand) {
            return dispatcher.threads() > 1
                    && switch (call) {
                        case YIELD, GETTID, GETPID, GET_TIME, ISATTY -> false;
                        case WAITTID, WAITPID -> !strand.polling;
                        default -> true;
                    };
        }

        private boolean mayBePolling(Syscall call) {
            return switch (call) {
                case YIELD, GET_TIME, WAITTID, WAITPID, MUTEX_TRYLOCK, SEMAPHORE_TRYDOWN -> true;
                default -> false;
            };
        }

        private long targetOf(Syscall call, Strand strand) {
            Syscall maker = switch (call) {
                case MUTEX_LOCK, MUTEX_TRYLOCK, MUTEX_UNLOCK -> Syscall.MUTEX_CREATE;
                case SEMAPHORE_UP, SEMAPHORE_DOWN, SEMAPHORE_TRYDOWN -> Syscall.SEMAPHORE_CREATE;
                case CONDVAR_WAIT, CONDVAR_SIGNAL, CONDVAR_BROADCAST -> Syscall.CONDVAR_CREATE;
                default -> null;
            };
            if (maker != null) {
                return Hash.of(strand.task().process().pid(), maker.number(), hart.register(Reg.A0));
            }
            return switch (call) {
                case YIELD, SLEEP, GET_TIME, GETTID, GETPID, WAITTID, WAITPID, WAIT_THREAD, THREAD_CREATE, EXIT ->
                    Strand.NOTHING;
                default -> KERNEL;
            };
        }
    }

    /** Keeps a strand for each user thread, and footprints for each address space. */
    private final class Lives implements KernelEvents {
        @Override
        public void taskCreated(TaskControlBlock task, @Nullable TaskControlBlock creator) {
            if (!task.isKernelThread()) {
                boolean sibling = creator != null && creator.process() == task.process();
                Footprints memory = sibling ? dispatcher.current().memory : newFootprints();
                memory.threads++;
                dispatcher.enrol(new Strand(threadsCreated++, task, memory));
            }
        }

        @Override
        public void programLoaded(ProcessControlBlock process, ElfFile elf) {
            if (threadsCreated > 0) {
                Strand strand = dispatcher.strandOf(process.mainThread());
                strand.moveInto(newFootprints());
                strand.memory.threads = 1;
            }
        }

        @Override
        public void switchedOut(TaskControlBlock task, boolean preempted) {
            if (!task.isKernelThread()) {
                dispatcher.switchedOut(task, preempted);
            }
        }

        @Override
        public void taskExited(TaskControlBlock task) {
            if (!task.isKernelThread()) {
                Strand strand = dispatcher.strandOf(task);
                strand.memory.threads--;
                strand.memory.forget(strand.stackBottom, strand.stackBottom + Layout.USER_STACK_SIZE);
                dispatcher.dismiss(strand);
            }
        }

        private Footprints newFootprints() {
            return new Footprints(machine, known, discovered);
        }
    }
}
