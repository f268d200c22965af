package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.JumpCache;
import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.cpu.Translation;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.List;
import org.objectweb.asm.Label;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** Writes the ways out of a region: returning, declining, and the calls and hops that {@link Calls} describes. */
final class Exits {
    private static final String TRANSLATION = Type.getInternalName(Translation.class);

    /** A way out to {@code offset} from the page, with what is still owed there. */
    private record Exit(Label label, int offset, int unpaid, long unsaved) {}

    // Ways out to Code.PC, for when registers and fuel have been saved.
    final Label returnPc = new Label();
    final Label declinePc = new Label();
    private final Label hopToPc = new Label();

    private final Code code;
    private final RegisterLocals registers;
    private final Fuel fuel;
    private final List<Exit> jumps = new ArrayList<>();
    private final List<Exit> declines = new ArrayList<>();
    private boolean hops;

    Exits(Code code, RegisterLocals registers, Fuel fuel) {
        this.code = code;
        this.registers = registers;
        this.fuel = fuel;
    }

    /** A label that leaves for {@code offset}, for a jump from the point being written, within {@code from}. */
    Label leave(Node from, int offset) {
        return add(jumps, from, offset);
    }

    /** Likewise, to leave the instruction of {@code node} to the interpreter. */
    Label decline(Node node) {
        return add(declines, node, node.step.offset + (int) Translation.DECLINED);
    }

    Label hopToPc() {
        hops = true;
        return hopToPc;
    }

    /** Calls {@link Code#PC} for {@code step}, and goes on at {@code returned} if the callee comes back after it. */
    void call(Step step, Label returned) {
        int direct = step.offset + step.imm;
        if (step.op == Op.JAL && direct >= 0 && direct < Ram.PAGE_SIZE) {
            code.step(direct);
        } else {
            code.constant(RegionClass.Constant.JUMPS);
            code.load(Code.PC);
            code.callVirtual(Type.getInternalName(JumpCache.class), "find", "(J)" + Code.STEP);
        }
        code.loadInt(Code.DEPTH);
        code.call(Calls.class, "callee", "(" + Code.STEP + "I)L" + TRANSLATION + ";");
        Label unfinished = new Label();
        prepareToRun(unfinished);
        code.pushInt(Calls.MAX_HOPS);
        code.op(Opcodes.IOR);
        run(1);
        code.store(Code.PC);
        code.jumpIfPc(Opcodes.IFEQ, step.end, returned);

        code.mark(unfinished);
        code.constant(RegionClass.Constant.CORE);
        code.load(Code.PC);
        code.address(step.end);
        code.loadInt(Code.DEPTH);
        code.call(Calls.class, "finish", "(L" + Code.CORE + ";JJI)J");
        code.store(Code.PC);
        code.jumpIfPc(Opcodes.IFEQ, step.end, returned);
        code.jump(Opcodes.GOTO, returnPc);
    }

    /** Writes what all the labels lead to. It comes last, since the JVM takes any backward jump for a loop. */
    void finish() {
        if (!declines.isEmpty()) {
            write(declines);
            code.jump(Opcodes.GOTO, returnPc);
        }
        if (!jumps.isEmpty()) {
            write(jumps);
            hops = true;
        }
        if (hops) {
            hop();
        }
        code.mark(declinePc);
        code.load(Code.PC);
        code.add(Translation.DECLINED);
        code.op(Opcodes.LRETURN);

        code.mark(returnPc);
        code.load(Code.PC);
        code.op(Opcodes.LRETURN);
    }

    private Label add(List<Exit> exits, Node from, int offset) {
        registers.saveAllBut(from.unsaved);
        Exit exit = new Exit(new Label(), offset, fuel.unpaid, registers.dirty);
        exits.add(exit);
        return exit.label;
    }

    private void write(List<Exit> exits) {
        Label common = new Label();
        for (Exit exit : exits) {
            code.mark(exit.label);
            registers.dirty = exit.unsaved;
            registers.save();
            fuel.unpaid = exit.unpaid;
            fuel.pay();
            code.push(exit.offset);
            code.store(Code.SCRATCH);
            code.jump(Opcodes.GOTO, common);
        }
        code.mark(common);
        fuel.save();
        code.load(Code.BASE);
        code.load(Code.SCRATCH);
        code.op(Opcodes.LADD);
        code.store(Code.PC);
    }

    private void hop() {
        code.mark(hopToPc);
        code.constant(RegionClass.Constant.CORE);
        code.load(Code.PC);
        code.loadInt(Code.DEPTH);
        code.call(Calls.class, "successor", "(L" + Code.CORE + ";JI)L" + TRANSLATION + ";");
        prepareToRun(returnPc);
        run(Calls.HOP);
        code.op(Opcodes.LRETURN);
    }

    /** Takes a translation, and pushes it again with the pc and the depth, unless it is null. */
    private void prepareToRun(Label ifNull) {
        code.op(Opcodes.DUP);
        code.out.visitVarInsn(Opcodes.ASTORE, code.spareLocal());
        code.jump(Opcodes.IFNULL, ifNull);
        code.out.visitVarInsn(Opcodes.ALOAD, code.spareLocal());
        code.load(Code.PC);
        code.loadInt(Code.DEPTH);
    }

    private void run(int deeper) {
        code.pushInt(deeper);
        code.op(Opcodes.IADD);
        code.callVirtual(TRANSLATION, "run", "(JI)J");
    }
}
