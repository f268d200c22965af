package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Op;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Probe}s on a hart, and the way it runs while there are any: in slices of one instruction, or from one
 * effect to the next if no probe wants more. An <i>effect</i> is an access, a fence, a system call or
 * the arrival at a place where a probe {@linkplain Probe#stopsAt stops}.
 *
 * <p>The interpreter pays nothing for the second way. It stops wherever a {@link Step} has no link, and links to the
 * effects of user mode are simply not made.
 */
final class Probes {
    private final Core core;

    /** Replaced and never changed, so that a probe may add or remove one. */
    private Probe[] attached = {};

    private boolean userEffectsOnly;

    Probes(Core core) {
        this.core = core;
    }

    /** Whether no probe wants to see anything until the privilege next changes. */
    boolean areIdle() {
        return attached.length == 0 || (userEffectsOnly && core.privilege != Privilege.USER);
    }

    /** Returns {@code step}, or null if the interpreter must come back here before it, and so may not link to it. */
    @Nullable
    Step linkTo(@Nullable Step step) {
        return step == null || (core.probed && !Boolean.FALSE.equals(step.watched) && !areIdle()) ? null : step;
    }

    void add(Probe probe) {
        List<Probe> probes = new ArrayList<>(List.of(attached));
        probes.add(probe);
        if (probe.watchesUserEffectsOnly()) {
            core.code.clear(); // Its links lead past effects that this probe may want.
        }
        attach(probes);
    }

    void remove(Probe probe) {
        List<Probe> probes = new ArrayList<>(List.of(attached));
        probes.remove(probe);
        attach(probes);
    }

    private void attach(List<Probe> probes) {
        attached = probes.toArray(new Probe[0]);
        core.probed = attached.length > 0;
        userEffectsOnly = true;
        for (Probe probe : attached) {
            userEffectsOnly &= probe.watchesUserEffectsOnly();
        }
        core.endSlice();
    }

    /** Executes a slice, which ends at an instruction that a probe abandons. */
    void run() {
        for (Probe probe : attached) {
            if (!probe.watchesUserEffectsOnly() && probe.beforeInstruction(core.pc)) {
                return;
            }
        }
        core.startSlice(userEffectsOnly ? Core.MAX_SLICE : 1);
        while (core.fuel > 0) {
            long pc = core.pc;
            Step step = core.jumps.find(pc);
            try {
                step = step != null ? step : core.fetch(pc);
            } catch (Fault fault) {
                core.pc = core.trap(fault, pc);
                return;
            }
            if (step.watched == null || step.page == null) {
                step.watched = survey(step, pc);
            }
            if ((step.watched || !userEffectsOnly) && abandons(step, pc)) {
                core.endSlice();
                return;
            }
            core.pc = core.interpreter.run(step, pc);
        }
    }

    private boolean abandons(Step step, long pc) {
        boolean inUserMode = core.privilege == Privilege.USER;
        if (step.isStop && inUserMode) {
            for (Probe probe : attached) {
                if (probe.watchesUserEffectsOnly() && probe.beforeInstruction(pc)) {
                    return true;
                }
            }
        }
        Probe.Access access = accessOf(step.op);
        if (access == null && step.op != Op.ECALL) {
            return false;
        }
        boolean fence = access == Probe.Access.FENCE;
        long address = fence ? 0 : core.registers[step.rs1] + step.imm;
        for (Probe probe : attached) {
            if ((inUserMode || !probe.watchesUserEffectsOnly())
                    && (access == null
                            ? probe.beforeSystemCall(pc)
                            : probe.beforeAccess(pc, access, address, fence ? 0 : step.size))) {
                return true;
            }
        }
        return false;
    }

    /** Whether a probe of effects wants the step. The others see every step anyway, and may come and go freely. */
    private boolean survey(Step step, long pc) {
        boolean wanted = step.op == Op.ECALL;
        step.isStop = false;
        for (Probe probe : attached) {
            if (probe.watchesUserEffectsOnly()) {
                wanted |= accessOf(step.op) != null && !probe.ignores(pc);
                step.isStop |= probe.stopsAt(pc);
            }
        }
        return wanted || step.isStop;
    }

    private static Probe.@Nullable Access accessOf(Op op) {
        return switch (op.shape()) {
            case LOAD, FLOAT_LOAD -> Probe.Access.LOAD;
            case STORE, FLOAT_STORE -> Probe.Access.STORE;
            case FENCE -> op == Op.FENCE_I ? null : Probe.Access.FENCE;
            case ATOMIC ->
                switch (op) {
                    case LR_W, LR_D -> Probe.Access.LOAD_RESERVED;
                    case SC_W, SC_D -> Probe.Access.STORE_CONDITIONAL;
                    default -> Probe.Access.ATOMIC;
                };
            default -> null;
        };
    }
}
