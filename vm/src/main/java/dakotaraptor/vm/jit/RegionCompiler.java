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
import org.objectweb.asm.Opcodes;

/**
 * Writes a {@link Region} as the body of {@link Translation#run}: a switch on the pc, the nodes in order of address,
 * and then the {@link Exits}.
 *
 * <p>It is one pass, which tracks what is known: the registers held in locals, and the checks already made. A node
 * that is only jumped to from before it knows what all those jumps knew. The head of a loop knows a fixed set of
 * registers, and each jump to it loads what is missing.
 */
final class RegionCompiler {
    private static final int MAX_STACK = 16;

    /** More new values than this, as in an epilogue, would be spilled by the host before they are saved. */
    private static final int MAX_UNSAVED = 5;

    /** The places where a node can be reached, and what is known there from the jumps written so far. */
    private static final class Arrival {
        final Label fromOutside = new Label();
        final Label fromInside = new Label();
        long cached = -1;
        boolean floatReady = true;
        Accesses.@Nullable Span @Nullable [] checks;
    }

    private final Region region;
    private final Code code;
    private final RegisterLocals registers;
    private final Fuel fuel;
    private final Exits exits;
    private final Arithmetic arithmetic;
    private final Accesses accesses;
    private final CsrAccesses csrs;
    private final Delegations delegations;
    private final Map<Node, Arrival> arrivals = new HashMap<>();
    private final Label start = new Label();

    /** Whether {@code Core.floatReady} has been checked on every way to the point being written. */
    private boolean floatReady;

    /** The node that the code written so far runs into, if any. */
    private @Nullable Node following;

    RegionCompiler(Region region, RawMemory memory, Code code) {
        this.region = region;
        long used = 0;
        long bases = 0;
        for (Node node : region.nodes) {
            used |= node.reads() | node.writes();
            bases |= node.isLoad() || node.isStore() ? 1L << node.step.rs1 : 0;
        }
        this.code = code;
        code.begin();
        registers = new RegisterLocals(code, used);
        fuel = new Fuel(code, region.nodes.size());
        exits = new Exits(code, registers, fuel);
        arithmetic = new Arithmetic(code, registers);
        accesses = new Accesses(code, registers, memory, bases);
        csrs = new CsrAccesses(code, registers);
        delegations = new Delegations(region, code, registers, fuel, exits);
    }

    /** Writes the method and returns its length in bytes. */
    int compile() {
        chooseEntry();
        for (Node node : region.nodes) {
            arriveAt(node);
            instruction(node);
        }
        exits.finish();
        Label end = new Label();
        code.out.visitLabel(end);
        code.out.visitMaxs(MAX_STACK, code.spareLocal() + 1);
        return end.getOffset();
    }

    BitSet sharedChecks() {
        return accesses.sharedChecks;
    }

    /** A pc that is no entry is passed on, and nothing else is touched. */
    private void chooseEntry() {
        List<Node> entries = new ArrayList<>();
        Label elsewhere = exits.returnPc;
        for (Node node : region.nodes) {
            elsewhere = node.step.isComputedJump() ? exits.hopToPc() : elsewhere;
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
            registers.dirty = 0;
            takeUpState(exits.declinePc);
            prepareFor(node);
        }
        code.mark(arrival.fromInside);
        registers.cached = node.isLoopHead ? node.loopRegisters | node.unsaved : arrival.cached;
        registers.dirty = node.unsaved;
        floatReady = !node.isLoopHead && arrival.floatReady;
        accesses.assume(node.isLoopHead ? null : arrival.checks);
    }

    private void instruction(Node node) {
        Step step = node.step;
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
                fuel.unpaid++;
                if (node.target == null) {
                    leave(node, step.offset + step.imm);
                } else {
                    goTo(node.target, node.target.step.offset <= step.offset);
                }
            }
            case CALL -> {
                completeJump(step);
                if (node.next == null) {
                    code.jump(Opcodes.GOTO, exits.returnPc);
                } else {
                    exits.call(step, arrival(node.next).fromOutside);
                }
            }
            case INDIRECT -> jumpIndirectly(step);
            case CONTROL -> {
                control(node);
                takeUpState(exits.returnPc);
                fallThrough(node);
            }
            case DELEGATED -> {
                delegations.execute(node);
                code.jumpIfPc(Opcodes.IFNE, step.end, exits.returnPc);
                registers.cached &= ~node.writes();
                takeUpState(exits.returnPc);
                fallThrough(node);
            }
            case FINAL -> {
                if (step.shape == Shape.CSR) {
                    control(node);
                } else {
                    delegations.execute(node);
                }
                code.jump(Opcodes.GOTO, exits.hopToPc());
            }
        }
    }

    private void straight(Node node) {
        Step step = node.step;
        checkBefore(node);
        fuel.unpaid++;
        switch (step.shape) {
            case REGISTER, IMMEDIATE -> arithmetic.integer(step);
            case UPPER -> arithmetic.upper(step);
            case FLOAT -> arithmetic.floating(step);
            case CSR -> csrs.access(step);
            case LOAD, FLOAT_LOAD -> accesses.load(step);
            case STORE, FLOAT_STORE -> {
                accesses.store(step);
                return;
            }
            default -> {
                return; // A fence has nothing to do.
            }
        }
        registers.write(step.rd);
        accesses.forget(step.rd);
        if (Long.bitCount(registers.dirty & ~node.unsaved) > MAX_UNSAVED) {
            registers.saveAllBut(node.unsaved);
        }
    }

    /** Declines the instruction unless it is sure to succeed. */
    private void checkBefore(Node node) {
        if ((node.isLoad() || node.isStore()) && !accesses.isChecked(node)) {
            accesses.check(node, exits.decline(node));
        } else if (node.step.shape == Shape.CSR) {
            csrs.check(node.step, exits.decline(node));
        }
        if (!floatReady && node.step.isFloat) {
            Label declined = exits.decline(node);
            if (node.step.op.writesFloat()) {
                code.constant(RegionClass.Constant.CORE);
                code.callVirtual(Code.CORE, "prepareFloatWrite", "()Z");
            } else {
                code.coreField("floatReady", "Z");
            }
            code.jump(Opcodes.IFEQ, declined);
            floatReady = true;
        }
    }

    /** Writes a CSR that governs the hart, and leaves the next pc in {@link Code#PC} and nothing unsaved. */
    private void control(Node node) {
        checkBefore(node);
        fuel.unpaid++;
        fuel.save();
        csrs.access(node.step);
        registers.write(node.step.rd);
        registers.save();
        code.address(node.step.end);
        code.store(Code.PC);
    }

    /** Completes a {@code jal} or {@code jalr}, and leaves the next pc in {@link Code#PC} and nothing unsaved. */
    private void completeJump(Step step) {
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
        registers.save();
        fuel.unpaid++;
        fuel.save();
    }

    /** A computed jump within the page tries the region's own entries first. */
    private void jumpIndirectly(Step step) {
        completeJump(step);
        if (step.isComputedJump()) {
            code.pageOfPc();
            code.load(Code.BASE);
            code.op(Opcodes.LCMP);
            code.jump(Opcodes.IFEQ, start);
        }
        code.jump(Opcodes.GOTO, step.isComputedJump() ? exits.hopToPc() : exits.returnPc);
    }

    private void branch(Node node) {
        Step step = node.step;
        Node target = node.target;
        fuel.unpaid++;
        registers.cache(node.reads());
        if (target == null) {
            arithmetic.branch(step, true, exits.leave(node, step.offset + step.imm));
        } else if (!target.isLoopHead && target.unsaved == node.unsaved) {
            prepareFor(target);
            arithmetic.branch(step, true, arrival(target).fromInside);
        } else {
            Label notTaken = new Label();
            registers.saveAllBut(node.unsaved);
            arithmetic.branch(step, false, notTaken);
            long cached = registers.cached;
            long dirty = registers.dirty;
            int unpaid = fuel.unpaid;
            goTo(target, target.step.offset <= step.offset);
            code.mark(notTaken);
            registers.cached = cached;
            registers.dirty = dirty;
            fuel.unpaid = unpaid;
        }
    }

    private void fallThrough(Node node) {
        following = node.next;
        if (following == null) {
            leave(node, node.step.end);
        }
    }

    private void leave(Node from, int offset) {
        code.jump(Opcodes.GOTO, exits.leave(from, offset));
        fuel.unpaid = 0;
    }

    private void goTo(Node target, boolean backwards) {
        prepareFor(target);
        if (backwards) {
            fuel.check(exits.decline(target));
        }
        code.jump(Opcodes.GOTO, arrival(target).fromInside);
    }

    /** Makes the present state one that {@code target} may assume. */
    private void prepareFor(Node target) {
        registers.saveAllBut(target.unsaved);
        registers.cache(target.loopRegisters | target.unsaved);
        fuel.pay();
        Arrival arrival = arrival(target);
        arrival.cached &= registers.cached;
        arrival.floatReady &= floatReady;
        arrival.checks = accesses.sharedWith(arrival.checks);
    }

    /** Reads the hart's state afresh, on entry and after other code has run. */
    private void takeUpState(Label outOfFuel) {
        fuel.load(outOfFuel);
        accesses.loadTlb();
        floatReady = false;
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
