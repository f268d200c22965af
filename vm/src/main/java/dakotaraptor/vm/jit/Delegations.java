package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Gate;
import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.isa.Op;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes the instructions that a region leaves to the hart's own functions. Those of a system call go straight to
 * theirs, which the JVM can then inline, knowing the hart and the gate.
 */
final class Delegations {
    private final Region region;
    private final Code code;
    private final RegisterLocals registers;
    private final Fuel fuel;
    private final Exits exits;

    Delegations(Region region, Code code, RegisterLocals registers, Fuel fuel, Exits exits) {
        this.region = region;
        this.code = code;
        this.registers = registers;
        this.fuel = fuel;
        this.exits = exits;
    }

    /** Executes the node, and leaves the next pc in {@link Code#PC} and nothing unsaved. */
    void execute(Node node) {
        registers.save();
        if (node.step == region.root && region.gate != null) {
            enterGate(node);
        } else {
            callHart(node.step);
        }
        code.store(Code.PC);
    }

    private void callHart(Step step) {
        fuel.save();
        code.constant(RegionClass.Constant.CORE);
        if (step.op == Op.ECALL) {
            code.address(step.offset);
            code.callVirtual(Code.CORE, "ecall", "(J)J");
        } else {
            code.step(step.offset);
            code.address(step.offset);
            code.callVirtual(Code.CORE, step.op == Op.SRET ? "sret" : "execute", "(" + Code.STEP + "J)J");
        }
    }

    /** Another frame with the same bytes may have another gate there, or none, and then the step is declined. */
    private void enterGate(Node node) {
        code.constant(RegionClass.Constant.CORE);
        code.constant(RegionClass.Constant.GATE);
        code.address(node.step.offset);
        code.callVirtual(Code.CORE, "approachGate", "(" + RegionClass.Constant.GATE.descriptor + "J)Z");
        code.jump(Opcodes.IFEQ, exits.decline(node));
        fuel.save();
        code.constant(RegionClass.Constant.CORE);
        code.constant(RegionClass.Constant.GATE);
        code.out.visitMethodInsn(Opcodes.INVOKEINTERFACE, Type.getInternalName(Gate.class), "enter", "()J", true);
        code.callVirtual(Code.CORE, "leaveGate", "(J)J");
    }
}
