package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Op;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@link Probe}s on a hart, and the way it runs while there are any: in slices of one instruction. */
final class Probes {
    private final Core core;

    /** Replaced and never changed, so that a probe may add or remove one. */
    private Probe[] attached = {};

    Probes(Core core) {
        this.core = core;
    }

    void add(Probe probe) {
        List<Probe> probes = new ArrayList<>(List.of(attached));
        probes.add(probe);
        attached = probes.toArray(new Probe[0]);
        core.probed = true;
        core.endSlice();
    }

    void remove(Probe probe) {
        List<Probe> probes = new ArrayList<>(List.of(attached));
        probes.remove(probe);
        attached = probes.toArray(new Probe[0]);
        core.probed = attached.length > 0;
    }

    /** Executes one instruction, unless a probe abandons it. */
    void step() {
        for (Probe probe : attached) {
            if (probe.beforeInstruction(core.pc)) {
                return;
            }
        }
        long pc = core.pc;
        Step step = core.find(pc);
        try {
            step = step != null ? step : core.fetch(pc);
        } catch (Fault fault) {
            core.pc = core.trap(fault, pc);
            return;
        }
        Probe.Access access = accessOf(step.op);
        if (access == null || !abandonsAccess(step, access, pc)) {
            core.startSlice(1);
            core.pc = core.interpreter.run(step, pc);
        }
    }

    private boolean abandonsAccess(Step step, Probe.Access access, long pc) {
        boolean fence = access == Probe.Access.FENCE;
        long address = fence ? 0 : core.registers[step.rs1] + step.imm;
        for (Probe probe : attached) {
            if (probe.beforeAccess(pc, access, address, fence ? 0 : step.size)) {
                return true;
            }
        }
        return false;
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
