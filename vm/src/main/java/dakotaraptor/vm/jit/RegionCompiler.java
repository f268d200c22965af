package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Step;
import dakotaraptor.vm.cpu.Translation;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Shape;
import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/**
 * Writes a {@link Region} as the body of {@link Translation#run}: a switch on the pc, the nodes in order of address,
 * and then the exits.
 *
 * <p>Fuel is checked on entry and on backward jumps, against the size of the whole region, and subtracted once for each
 * straight run. The last few instructions of a slice are therefore declined, and the interpreter stops on the very one.
 */
final class RegionCompiler {
    private static final String STEP = Type.getDescriptor(Step.class);
    private static final String TRANSLATION = Type.getInternalName(Translation.class);
    private static final int MAX_STACK = 16;

    /** The places where a node can be reached, and what is known there from the jumps written so far. */
    private static final class Arrival {
        final Label fromOutside = new Label();
        final Label fromInside = new Label();
        long cached = -1;
        boolean floatReady = true;
        Accesses.@Nullable Span @Nullable [] checks;
    }

    /** A way out to {@code offset} from the page, after instructions that have not been paid for. */
    private record Exit(Label label, long offset, int unpaid) {}

    private final Region region;
    private final int reserve;
    private final boolean usesMemory;
    private final Code code;
    private final Registers registers;
    private final Arithmetic arithmetic;
    private final Accesses accesses;
    private final CsrAccesses csrs;
    private final Map<Node, Arrival> arrivals = new HashMap<>();
    private final List<Exit> exits = new ArrayList<>();
    private final Label start = new Label();
    private final Label returnPc = new Label();
    private final Label declinePc = new Label();
    private final Label hopToPc = new Label();
    private boolean hops;

    // What holds at the point being written.
    private int unpaid;
    private boolean floatReady;

    /** The node that the code written so far runs into, if any. */
    private @Nullable Node following;

    RegionCompiler(Region region, RawMemory memory, MethodVisitor out) {
        this.region = region;
        reserve = region.nodes.size();
        long used = 0;
        long bases = 0;
        for (Node node : region.nodes) {
            used |= node.reads() | node.writes();
            bases |= node.isLoad() || node.isStore() ? 1L << node.step.rs1 : 0;
        }
        usesMemory = bases != 0;
        code = new Code(out);
        registers = new Registers(code, used);
        arithmetic = new Arithmetic(code, registers);
        csrs = new CsrAccesses(code, registers);
        accesses = new Accesses(code, registers, memory, bases);
    }

    /** Writes the method and returns its length in bytes. */
    int compile() {
        prologue();
        for (Node node : region.nodes) {
            arriveAt(node);
            instruction(node);
        }
        epilogue();
        Label end = new Label();
        code.out.visitLabel(end);
        code.out.visitMaxs(MAX_STACK, code.localCount());
        return end.getOffset();
    }

    BitSet sharedChecks() {
        return accesses.sharedChecks;
    }

    /** A pc that is no entry is passed on, and nothing else is touched. */
    private void prologue() {
        code.load(Code.PC);
        code.push(-Ram.PAGE_SIZE);
        code.op(Opcodes.LAND);
        code.store(Code.BASE);
        code.pushInt(0);
        code.out.visitVarInsn(Opcodes.ISTORE, Code.SLACK);
        code.op(Opcodes.ACONST_NULL);
        code.out.visitVarInsn(Opcodes.ASTORE, Code.TLB);
        code.push(0);
        code.store(Code.TLB_MASK);
        code.push(0);
        code.store(Code.SCRATCH);

        List<Node> entries = new ArrayList<>();
        Label elsewhere = returnPc;
        for (Node node : region.nodes) {
            elsewhere = node.step.isComputedJump() ? hopToPc() : elsewhere;
            if (node.isEntry) {
                entries.add(node);
            }
        }
        int[] offsets = new int[entries.size()];
        Label[] labels = new Label[entries.size()];
        for (int i = 0; i < offsets.length; i++) {
            offsets[i] = entries.get(i).step.offset;
            labels[i] = arrival(entries.get(i)).fromOutside;
        }
        code.mark(start);
        code.load(Code.PC);
        code.op(Opcodes.L2I);
        code.pushInt(Ram.PAGE_SIZE - 1);
        code.op(Opcodes.IAND);
        code.out.visitLookupSwitchInsn(elsewhere, offsets, labels);
    }

    private void epilogue() {
        Label decline = new Label();
        Label leave = new Label();
        boolean declines = false;
        boolean leaves = false;
        for (Exit exit : exits) {
            boolean declined = (exit.offset & Translation.DECLINED) != 0;
            declines |= declined;
            leaves |= !declined;
            code.mark(exit.label);
            unpaid = exit.unpaid;
            pay();
            code.push(exit.offset);
            code.store(Code.SCRATCH);
            code.jump(Opcodes.GOTO, declined ? decline : leave);
        }
        if (declines) {
            finishExit(decline);
            code.jump(Opcodes.GOTO, returnPc);
        }
        if (leaves) {
            finishExit(leave);
        }
        if (leaves || hops) {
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

    private void finishExit(Label label) {
        code.mark(label);
        saveFuel();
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
        code.op(Opcodes.DUP);
        code.out.visitVarInsn(Opcodes.ASTORE, code.callee());
        code.jump(Opcodes.IFNULL, returnPc);
        code.out.visitVarInsn(Opcodes.ALOAD, code.callee());
        code.load(Code.PC);
        code.loadInt(Code.DEPTH);
        code.pushInt(Calls.HOP);
        code.op(Opcodes.IADD);
        code.callVirtual(TRANSLATION, "run", "(JI)J");
        code.op(Opcodes.LRETURN);
    }

    private Label hopToPc() {
        hops = true;
        return hopToPc;
    }

    private void arriveAt(Node node) {
        if (following == node && !node.isEntry && node.predecessors == 1) {
            return;
        } else if (following != null) {
            goTo(following, false);
        }
        Arrival arrival = arrival(node);
        if (node.isEntry) {
            code.mark(arrival.fromOutside);
            registers.cached = 0;
            floatReady = false;
            accesses.forget();
            loadState(declinePc);
            prepareFor(node);
        }
        code.mark(arrival.fromInside);
        registers.cached = node.isLoopHead ? node.loopRegisters : arrival.cached;
        floatReady = !node.isLoopHead && arrival.floatReady;
        if (!node.isLoopHead && arrival.checks != null) {
            accesses.assume(arrival.checks);
        }
    }

    private void instruction(Node node) {
        following = null;
        switch (node.flow) {
            case STRAIGHT -> {
                straight(node);
                fallThrough(node);
            }
            case BRANCH -> {
                branch(node);
                fallThrough(node);
            }
            case JUMP -> {
                unpaid++;
                if (node.target == null) {
                    code.jump(Opcodes.GOTO, exit(node.step.offset + node.step.imm));
                    unpaid = 0;
                } else {
                    goTo(node.target, node.target.step.offset <= node.step.offset);
                }
            }
            case CALL -> call(node);
            case INDIRECT -> jumpIndirectly(node.step);
            case CONTROL -> {
                control(node.step);
                resume();
                fallThrough(node);
            }
            case DELEGATED -> {
                delegate(node.step);
                code.store(Code.PC);
                jumpIfPc(Opcodes.IFNE, node.step.end, returnPc);
                resume();
                registers.cached &= ~node.writes();
                fallThrough(node);
            }
            case FINAL -> {
                if (node.step.shape == Shape.CSR) {
                    control(node.step);
                } else {
                    delegate(node.step);
                    code.store(Code.PC);
                }
                code.jump(Opcodes.GOTO, hopToPc());
            }
        }
    }

    private void straight(Node node) {
        Step step = node.step;
        Shape shape = step.shape;
        if (!floatReady && (shape == Shape.FLOAT || shape == Shape.FLOAT_LOAD || shape == Shape.FLOAT_STORE)) {
            Label declined = exit(step.offset + Translation.DECLINED);
            code.coreField("floatReady", "Z");
            code.jump(Opcodes.IFEQ, declined);
            floatReady = true;
        }
        if ((node.isLoad() || node.isStore()) && !accesses.isChecked(node)) {
            accesses.check(node, exit(step.offset + Translation.DECLINED));
        }
        if (shape == Shape.CSR) {
            csrs.check(step, exit(step.offset + Translation.DECLINED));
        }
        unpaid++;
        switch (shape) {
            case CSR -> csrs.access(step);
            case REGISTER, IMMEDIATE -> arithmetic.integer(step);
            case FLOAT -> arithmetic.floating(step);
            case LOAD, FLOAT_LOAD -> accesses.load(step);
            case UPPER -> {
                if (step.op == Op.LUI) {
                    code.push(step.imm);
                } else {
                    code.address((long) step.offset + step.imm);
                }
            }
            case STORE, FLOAT_STORE -> {
                accesses.store(step);
                return;
            }
            default -> {
                return;
            }
        }
        registers.write(step.rd);
        accesses.forget(step.rd);
    }

    private void control(Step step) {
        csrs.check(step, exit(step.offset + Translation.DECLINED));
        unpaid++;
        saveFuel();
        csrs.access(step);
        registers.write(step.rd);
        registers.writeBack();
        code.address(step.end);
        code.store(Code.PC);
    }

    /** Goes on after a call into the hart, unless that ended the slice. {@link Code#PC} is the next instruction. */
    private void resume() {
        loadState(returnPc);
        floatReady = false;
        accesses.forget();
    }

    private void fallThrough(Node node) {
        following = node.next;
        if (following == null) {
            code.jump(Opcodes.GOTO, exit(node.step.end));
            unpaid = 0;
        }
    }

    private void branch(Node node) {
        Step step = node.step;
        Node target = node.target;
        unpaid++;
        registers.cache(node.reads());
        if (target == null) {
            arithmetic.branch(step, true, exit(step.offset + step.imm));
        } else if (!target.isLoopHead) {
            prepareFor(target);
            arithmetic.branch(step, true, arrival(target).fromInside);
        } else {
            Label notTaken = new Label();
            registers.writeBack();
            arithmetic.branch(step, false, notTaken);
            long cached = registers.cached;
            int owed = unpaid;
            goTo(target, target.step.offset <= step.offset);
            code.mark(notTaken);
            registers.cached = cached;
            unpaid = owed;
        }
    }

    private void goTo(Node target, boolean backwards) {
        prepareFor(target);
        if (backwards) {
            code.loadInt(Code.SLACK);
            code.jump(Opcodes.IFLT, exit(target.step.offset + Translation.DECLINED));
        }
        code.jump(Opcodes.GOTO, arrival(target).fromInside);
    }

    /** Makes the present state one that {@code target} may assume. */
    private void prepareFor(Node target) {
        registers.writeBack();
        registers.cache(target.loopRegisters);
        pay();
        Arrival arrival = arrival(target);
        arrival.cached &= registers.cached;
        arrival.floatReady &= floatReady;
        arrival.checks = accesses.sharedWith(arrival.checks);
    }

    private void call(Node node) {
        Step step = node.step;
        int direct = step.offset + step.imm;
        leaveByJump(step);
        if (node.next == null) {
            code.jump(Opcodes.GOTO, returnPc);
            return;
        } else if (step.op == Op.JAL && direct >= 0 && direct < Ram.PAGE_SIZE) {
            pushStep(direct);
        } else {
            code.constant(RegionClass.Constant.CORE);
            code.load(Code.PC);
            code.callVirtual(Code.CORE, "find", "(J)" + STEP);
        }
        code.loadInt(Code.DEPTH);
        code.call(Calls.class, "callee", "(" + STEP + "I)L" + TRANSLATION + ";");
        Label unfinished = new Label();
        code.op(Opcodes.DUP);
        code.out.visitVarInsn(Opcodes.ASTORE, code.callee());
        code.jump(Opcodes.IFNULL, unfinished);
        code.out.visitVarInsn(Opcodes.ALOAD, code.callee());
        code.load(Code.PC);
        code.loadInt(Code.DEPTH);
        code.pushInt(Calls.FRAME - 1);
        code.op(Opcodes.IOR);
        code.pushInt(1);
        code.op(Opcodes.IADD);
        code.callVirtual(TRANSLATION, "run", "(JI)J");
        code.store(Code.PC);
        Label returned = arrival(node.next).fromOutside;
        jumpIfPc(Opcodes.IFEQ, step.end, returned);

        code.mark(unfinished);
        code.constant(RegionClass.Constant.CORE);
        code.load(Code.PC);
        code.address(step.end);
        code.loadInt(Code.DEPTH);
        code.call(Calls.class, "finish", "(L" + Code.CORE + ";JJI)J");
        code.store(Code.PC);
        jumpIfPc(Opcodes.IFEQ, step.end, returned);
        code.jump(Opcodes.GOTO, returnPc);
    }

    /** A computed jump within the page tries the region's own entries. */
    private void jumpIndirectly(Step step) {
        leaveByJump(step);
        if (step.isComputedJump()) {
            code.load(Code.PC);
            code.push(-Ram.PAGE_SIZE);
            code.op(Opcodes.LAND);
            code.load(Code.BASE);
            code.op(Opcodes.LCMP);
            code.jump(Opcodes.IFEQ, start);
        }
        code.jump(Opcodes.GOTO, step.isComputedJump() ? hopToPc() : returnPc);
    }

    /** Completes a {@code jal} or {@code jalr}, with its target in {@link Code#PC} and nothing left in other locals. */
    private void leaveByJump(Step step) {
        if (step.op == Op.JAL) {
            code.address(step.offset + step.imm);
        } else {
            registers.read(step.rs1);
            code.add(step.imm);
            code.push(~1);
            code.op(Opcodes.LAND);
        }
        code.store(Code.PC);
        code.address(step.end);
        registers.write(step.rd);
        registers.writeBack();
        unpaid++;
        saveFuel();
    }

    /** Pushes the pc that follows. */
    private void delegate(Step step) {
        registers.writeBack();
        saveFuel();
        code.constant(RegionClass.Constant.CORE);
        pushStep(step.offset);
        code.address(step.offset);
        code.callVirtual(Code.CORE, step.shape == Shape.SYSTEM ? "executeSystem" : "execute", "(" + STEP + "J)J");
    }

    private void pushStep(int offset) {
        code.constant(RegionClass.Constant.STEPS);
        code.pushInt(offset / 2);
        code.op(Opcodes.AALOAD);
    }

    private void jumpIfPc(int condition, int offset, Label label) {
        code.load(Code.PC);
        code.address(offset);
        code.op(Opcodes.LCMP);
        code.jump(condition, label);
    }

    /** A label at which the region ends, for a jump that comes next. */
    private Label exit(long offset) {
        registers.writeBack();
        Exit exit = new Exit(new Label(), offset, unpaid);
        exits.add(exit);
        return exit.label;
    }

    private void pay() {
        if (unpaid != 0) {
            code.out.visitIincInsn(Code.SLACK, -unpaid);
            unpaid = 0;
        }
    }

    private void saveFuel() {
        code.constant(RegionClass.Constant.CORE);
        code.loadInt(Code.SLACK);
        code.pushInt(reserve - unpaid);
        code.op(Opcodes.IADD);
        code.out.visitFieldInsn(Opcodes.PUTFIELD, Code.CORE, "fuel", "I");
        unpaid = 0;
    }

    /** Takes up the fuel and the TLB, on entry and after other code has run. */
    private void loadState(Label outOfFuel) {
        code.coreField("fuel", "I");
        code.pushInt(reserve);
        code.op(Opcodes.ISUB);
        code.op(Opcodes.DUP);
        code.out.visitVarInsn(Opcodes.ISTORE, Code.SLACK);
        code.jump(Opcodes.IFLT, outOfFuel);
        if (usesMemory) {
            accesses.loadTlb();
        }
    }

    private Arrival arrival(Node node) {
        Arrival arrival = arrivals.get(node);
        if (arrival == null) {
            arrival = new Arrival();
            arrivals.put(node, arrival);
        }
        return arrival;
    }
}
