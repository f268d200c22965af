package dakotaraptor.view;

import static dakotaraptor.inspect.model.WalkedSpace.hex;

import dakotaraptor.inspect.model.WalkedSpace;
import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.view.State.Use;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.elf.Symbol;
import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Instruction;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.isa.Shape;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The contexts that the kernel's present routine works on. Which slots it has dealt with, and which comes next, is read
 * from its own instructions, so the page follows a student who reorders them.
 */
final class Contexts {
    private static final List<String> TASK_SLOTS = Stream.concat(
                    Stream.of("ra", "sp"), IntStream.range(0, 12).mapToObj(n -> "s" + n))
            .toList();

    private static final List<String> TRAP_SLOTS = Stream.concat(
                    IntStream.range(0, Reg.COUNT).mapToObj(Reg::name),
                    Stream.of("sstatus", "sepc", "kernel_satp", "kernel_sp", "trap_handler"))
            .toList();

    private final Playback playback;
    private final Hart hart;
    private final WalkedSpace space;
    private final long routineStart;
    private final List<State.Context> all = new ArrayList<>();
    private State.@Nullable Move nextMove;

    /** The {@code routine} is null outside the kernel's own code. */
    Contexts(Playback playback, @Nullable Symbol routine) {
        this.playback = playback;
        hart = playback.hart();
        space = WalkedSpace.current(playback.machine());
        routineStart = routine == null ? hart.pc() : routine.address();
        switch (routine == null ? "" : routine.name()) {
            case "__alltraps" -> addTrapContext(Use.SAVE);
            case "trap_handler", "trap_return", "resume_syscall" -> addTrapContext(Use.HOLD);
            case "__restore" -> addTrapContext(Use.LOAD);
            case "__switch" -> {
                addTaskContext(Use.SAVE, Reg.A0);
                addTaskContext(Use.LOAD, Reg.A1);
            }
            default -> {}
        }
    }

    List<State.Context> all() {
        return all;
    }

    State.@Nullable Move nextMove() {
        return nextMove;
    }

    private void addTrapContext(Use use) {
        TaskControlBlock task = playback.kernel().processor().currentTask();
        long physical = task.trapCx().physicalAddress();
        LongUnaryOperator words = offset -> playback.machine().ram().load(physical + offset, Long.BYTES);
        List<State.Slot> slots = slots(TRAP_SLOTS, use, Reg.SP, words);
        int lane = playback.cast().laneOf(task);
        all.add(new State.Context("TrapContext", use, lane, hex(task.res().trapCxUserVa()), slots));
    }

    /** Every switch has the idle flow on one side, and its context is on the boot stack. */
    private void addTaskContext(Use use, int base) {
        long address = hart.register(base);
        LongUnaryOperator words =
                offset -> space.load(address + offset, Long.BYTES).orElse(0);
        boolean idle = address >= KernelImage.BOOT_STACK_BOTTOM && address < KernelImage.BOOT_STACK_TOP;
        int lane = idle ? Event.NOBODY : playback.cast().laneOf(playback.cast().lastToRun());
        all.add(new State.Context("TaskContext", use, lane, hex(address), slots(TASK_SLOTS, use, base, words)));
    }

    /** Reads a context that the routine reaches through the register {@code base}, and notes the next move. */
    private List<State.Slot> slots(List<String> names, Use use, int base, LongUnaryOperator words) {
        BitSet done = new BitSet();
        for (long address = routineStart; hart.pc() - address > 0; ) {
            Instruction earlier = instructionAt(address);
            if (moves(earlier, base)) {
                done.set(earlier.imm() / Long.BYTES);
            }
            address += earlier.length();
        }
        Instruction next = instructionAt(hart.pc());
        if (moves(next, base)) {
            nextMove = move(next, names, words);
        }
        List<State.Slot> slots = new ArrayList<>();
        for (int i = 0; i < names.size(); i++) {
            String value = hex(words.applyAsLong((long) i * Long.BYTES));
            slots.add(new State.Slot(names.get(i), value, use == Use.HOLD || done.get(i)));
        }
        return slots;
    }

    private State.Move move(Instruction next, List<String> names, LongUnaryOperator words) {
        Shape shape = next.op().shape();
        String register = switch (shape) {
            case STORE -> Reg.name(next.rs2());
            case FLOAT_STORE -> Reg.floatName(next.rs2());
            case FLOAT_LOAD -> Reg.floatName(next.rd());
            default -> Reg.name(next.rd());
        };
        long value = switch (shape) {
            case STORE -> hart.register(next.rs2());
            case FLOAT_STORE -> hart.floatRegister(next.rs2());
            default -> words.applyAsLong(next.imm());
        };
        boolean isFloat = shape == Shape.FLOAT_STORE || shape == Shape.FLOAT_LOAD;
        int index = next.imm() / Long.BYTES;
        String slot = index < names.size() ? names.get(index) : isFloat ? register : "fcsr";
        Use use = shape == Shape.STORE || shape == Shape.FLOAT_STORE ? Use.SAVE : Use.LOAD;
        return new State.Move(use, register, slot, hex(value));
    }

    private static boolean moves(Instruction instruction, int base) {
        return switch (instruction.op().shape()) {
            case LOAD, STORE, FLOAT_LOAD, FLOAT_STORE -> instruction.rs1() == base && instruction.imm() >= 0;
            default -> false;
        };
    }

    private Instruction instructionAt(long address) {
        return Decoder.decode(space.instruction(address).orElse(0));
    }
}
