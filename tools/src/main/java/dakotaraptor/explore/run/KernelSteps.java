package dakotaraptor.explore.run;

import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.call.Routine;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.Abi;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.isa.Reg;
import org.jspecify.annotations.Nullable;

/** Follows system calls. One that the program's own code makes is a step; one of a library's is part of its call. */
final class KernelSteps {
    private static final long NANOS_PER_MILLI = 1_000_000;

    /** The most bytes of a buffer that are marked one by one. A longer one counts as all of memory. */
    private static final int LONGEST_BUFFER = 1 << 16;

    private final Stage stage;
    private final Hart hart;
    private final Synchronisation synchronisation;
    private final Calls calls;

    KernelSteps(Stage stage, Synchronisation synchronisation, Calls calls) {
        this.stage = stage;
        this.hart = stage.hart;
        this.synchronisation = synchronisation;
        this.calls = calls;
    }

    /** Returns whether the thread is preempted before the call. */
    boolean before(long pc) {
        Strand strand = stage.dispatcher.current();
        long number = hart.register(Reg.A7);
        long first = hart.register(Reg.A0);
        boolean isBook = strand.task().abi() == Abi.BOOK;
        Syscall call = isBook ? Syscall.of(number) : null;
        Purpose purpose = isBook ? Purpose.ofBook(call) : Purpose.ofLinux(number, first);
        Operation operation = null;
        if (purpose == Purpose.OPERATION) {
            operation = call == null
                    ? new Operation(Operation.Kind.TRY, Stage.KERNEL, Strand.NOTHING)
                    : Operation.of(call, strand, first, hart.register(Reg.A1));
        }
        if (calls.isOwn(pc)) {
            if (!strand.interrupted && offer(strand, pc, purpose, operation)) {
                return true;
            }
            stage.proceed(strand);
            stage.buffers.drain(strand);
            if (call != null) {
                stage.observer.calls(strand, stage.chooser.steps(), pc, call);
            }
        } else if (isInnerWork(strand, purpose)) {
            return false;
        } else {
            strand.isAccountedFor = true;
            if (operation == null || operation.kind() == Operation.Kind.TRY) {
                strand.owed = pauseBefore(strand, Stage.siteOf(Hash.of(pc, strand.site)), purpose, operation);
            }
        }
        strand.polling = purpose == Purpose.YIELD;
        begin(strand, purpose, operation);
        return false;
    }

    /** Whether the call only serves a library's locks, heap or threads, whose effects are known without it. */
    private boolean isInnerWork(Strand strand, Purpose purpose) {
        Call within = calls.innermost(strand.task());
        if (within != null && !Operation.isUnderstood(within.routine())) {
            return false;
        }
        return switch (purpose) {
            case EXIT, CREATE, EVERYTHING, WRITE -> false;
            case JOIN -> within != null && within.routine() != Routine.KERNEL_THREAD;
            default -> true;
        };
    }

    private boolean offer(Strand strand, long pc, Purpose purpose, @Nullable Operation operation) {
        // System calls mostly sit in small functions, so their caller is part of their site.
        strand.site = Stage.siteOf(Hash.of(pc, hart.register(Reg.RA)));
        strand.wanted = synchronisation.neededBy(operation);
        strand.target = switch (purpose) {
            case YIELD, SLEEP, CLOCK, PRIVATE, JOIN, CREATE, EXIT -> Strand.NOTHING;
            case FUTEX -> hart.register(Reg.A0) & -Long.BYTES;
            default ->
                operation == null ? Stage.KERNEL : isPollForAnEnd(operation) ? Strand.NOTHING : operation.object();
        };
        boolean worthAChoice = switch (purpose) {
            case YIELD, CLOCK, PRIVATE -> false;
            default -> operation == null || !isPollForAnEnd(operation) || !strand.polling;
        };
        Pause pause = pauseBefore(strand, strand.site, purpose, operation);
        return stage.preempts(strand, pc, pause, worthAChoice || stage.isThorough || stage.buffers.holdsFor(strand));
    }

    private static boolean isPollForAnEnd(Operation operation) {
        return operation.object() == Stage.ENDINGS || operation.object() == Stage.KERNEL;
    }

    private Pause pauseBefore(Strand strand, int site, Purpose purpose, @Nullable Operation operation) {
        if (purpose == Purpose.CLOCK) {
            stage.lineup.watchClock();
            strand.spins.look(site, stage.machine.nanos() / NANOS_PER_MILLI, hart);
            return strand.spins.isRepeat(site) ? Pause.SPIN : Pause.STEP;
        } else if (purpose == Purpose.YIELD) {
            if (strand.spins.look(site, 0, hart) == Pause.SPIN) {
                stage.lineup.idle(strand);
            }
            return Pause.STEP; // The yield itself will bring a choice.
        } else if (operation == null || !operation.mayBePolling() || operation.kind() == Operation.Kind.UNLOCK) {
            return Pause.STEP;
        }
        Pause pause = strand.spins.look(site, Hash.of(operation.object(), strand.writes), hart);
        if (operation.kind() == Operation.Kind.LOCK && !strand.spins.isRepeat(site)) {
            stage.lineup.progress();
        }
        return strand.polling ? Pause.STEP : pause;
    }

    private void begin(Strand strand, Purpose purpose, @Nullable Operation operation) {
        strand.resumesOn = Strand.NOTHING;
        strand.syscall = purpose;
        if (operation != null) {
            synchronisation.begin(strand, operation);
            if (isPollForAnEnd(operation)) {
                strand.rounds.yields();
            }
            return;
        }
        switch (purpose) {
            case PRIVATE -> {}
            case YIELD -> {
                strand.rounds.watch();
                strand.rounds.yields();
            }
            case SLEEP -> {
                strand.rounds.watch();
                stage.lineup.progress();
                stage.effects.uses(Stage.TIME, false);
            }
            case CLOCK -> {
                strand.rounds.forget();
                stage.effects.uses(Stage.TIME, true);
                stage.effects.sensesTime();
            }
            case JOIN -> synchronisation.beginJoin(strand, hart.register(Reg.A0));
            default -> {
                stage.progress(strand);
                if (stage.isThorough) {
                    tellEffects(strand, purpose);
                }
            }
        }
    }

    private void tellEffects(Strand strand, Purpose purpose) {
        switch (purpose) {
            case EXIT -> {}
            case CREATE -> stage.effects.uses(Stage.BIRTHS, true);
            case FUTEX -> use(strand, stage.nameOf(strand, hart.register(Reg.A0)));
            case KERNEL -> use(strand, Stage.KERNEL);
            case READ, WRITE -> {
                use(strand, Stage.KERNEL);
                strand.buffer = hart.register(Reg.A1);
                strand.bufferLength = hart.register(Reg.A2);
                useBuffer(strand);
            }
            default -> {
                stage.effects.usesEverything();
                strand.resumesOn = Stage.KERNEL;
                if (purpose == Purpose.TIMER) {
                    stage.effects.sensesTime();
                }
            }
        }
    }

    private void use(Strand strand, long target) {
        strand.resumesOn = target;
        stage.effects.uses(target, true);
    }

    private void useBuffer(Strand strand) {
        if (Long.compareUnsigned(strand.bufferLength, LONGEST_BUFFER) > 0) {
            stage.effects.usesEverything();
        } else if (Layout.isUserRange(strand.buffer, strand.bufferLength)) {
            stage.touch(strand, strand.buffer, strand.bufferLength, strand.syscall == Purpose.READ);
        }
    }

    /** The thread goes on with a call that had to wait. */
    void resumes(Strand strand) {
        if (strand.resumesOn != Strand.NOTHING) {
            stage.effects.uses(strand.resumesOn, true);
        }
        if (stage.isThorough && (strand.syscall == Purpose.READ || strand.syscall == Purpose.WRITE)) {
            useBuffer(strand);
        }
    }

    void returned(Strand strand, long result) {
        Operation operation = strand.operation;
        if (strand.syscall == Purpose.OPERATION && operation != null) {
            boolean isBook = strand.task().abi() == Abi.BOOK;
            synchronisation.end(strand, operation, isBook ? result >= 0 : result > 0);
        } else if (strand.syscall == Purpose.JOIN) {
            synchronisation.endJoin(strand, result >= 0);
        }
        strand.syscall = null;
    }
}
