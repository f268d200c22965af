package dakotaraptor.view;

import static dakotaraptor.inspect.model.WalkedSpace.hex;

import dakotaraptor.inspect.model.KernelSymbols;
import dakotaraptor.inspect.model.WalkedSpace;
import dakotaraptor.os.arch.Scause;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.view.State.Word;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.elf.Symbol;
import dakotaraptor.vm.elf.Symbols;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Disassembler;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.eclipse.collections.impl.list.mutable.primitive.LongArrayList;
import org.jspecify.annotations.Nullable;

/** Reads the hart for the page. */
final class HartPicture {
    private static final List<Integer> CSRS =
            List.of(Csr.SSTATUS, Csr.SEPC, Csr.SCAUSE, Csr.STVAL, Csr.SSCRATCH, Csr.STVEC);
    private static final int ASID_SHIFT = 44;
    private static final int ASID_MASK = 0xffff;

    private static final int INSTRUCTIONS_SHOWN = 20;
    private static final int INSTRUCTIONS_BEFORE = 8;

    /** Instructions can only be told apart from the start of their function, if that is no further away than this. */
    private static final long FURTHEST_START = 16_384;

    private final Playback playback;
    private final Hart hart;
    private final WalkedSpace space;
    private final @Nullable TaskControlBlock task;
    private final Symbols symbols;

    HartPicture(Playback playback) {
        this.playback = playback;
        hart = playback.hart();
        space = WalkedSpace.current(playback.machine());
        task = playback.kernel().processor().current();
        symbols = playback.isInUserMode() && task != null
                ? playback.cast().programOf(task.process()).symbols()
                : KernelSymbols.ALL;
    }

    State.Hart take() {
        List<Word> registers = new ArrayList<>();
        List<Word> floats = new ArrayList<>();
        for (int i = 0; i < Reg.COUNT; i++) {
            registers.add(new Word(Reg.name(i), hex(hart.register(i))));
            floats.add(new Word(Reg.floatName(i), hex(hart.floatRegister(i))));
        }
        Symbol routine = symbols.at(hart.pc());
        String name = playback.isInUserMode() && task != null
                ? playback.cast().programOf(task.process()).info().functionAt(hart.pc())
                : playback.kernelRoutine();
        Contexts contexts = new Contexts(playback, playback.isInUserMode() ? null : routine);
        return new State.Hart(
                playback.isInUserMode(),
                hasJustReturned(),
                hex(hart.pc()),
                name,
                satp(),
                cause(),
                registers,
                floats,
                CSRS.stream()
                        .map(csr -> new Word(Objects.requireNonNull(Csr.name(csr)), hex(hart.csr(csr))))
                        .toList(),
                code(routine),
                contexts.all(),
                contexts.nextMove(),
                source(name));
    }

    private State.Satp satp() {
        long satp = hart.csr(Csr.SATP);
        ProcessControlBlock process = playback.cast().lastProcess();
        int pid = process != null
                        && !process.isZombie()
                        && process.memorySet().pageTable().root() == space.root()
                ? process.pid()
                : Pictures.NO_PROCESS;
        return new State.Satp(hex(satp), (int) (satp >>> ASID_SHIFT) & ASID_MASK, pid);
    }

    private String cause() {
        long scause = hart.csr(Csr.SCAUSE);
        return scause == Scause.USER_ECALL ? "system call" : Scause.describe(scause, hart.csr(Csr.STVAL));
    }

    private boolean hasJustReturned() {
        TaskControlBlock running = task;
        return running != null
                && playback.isInUserMode()
                && hart.pc() == running.trapCx().sepc()
                && IntStream.range(1, Reg.COUNT)
                        .allMatch(i -> hart.register(i) == running.trapCx().x(i));
    }

    private State.@Nullable Excerpt source(String routine) {
        Cast cast = playback.cast();
        if (task == null || task.isKernelThread() || playback.kernelRoutine().equals("__switch")) {
            return cast.shelf().kernelExcerpt(hart.pc(), routine);
        }
        return cast.shelf().excerpt(cast.programOf(task.process()).placeOf(playback, task));
    }

    private List<State.Instruction> code(@Nullable Symbol routine) {
        List<State.Instruction> code = new ArrayList<>();
        long address = firstShown(routine);
        while (code.size() < INSTRUCTIONS_SHOWN) {
            OptionalInt bits = space.instruction(address);
            if (bits.isEmpty() || (bits.getAsInt() == 0 && address != hart.pc())) {
                break;
            }
            Symbol symbol = symbols.at(address);
            String label = symbol != null && symbol.address() == address ? symbol.name() : "";
            code.add(new State.Instruction(hex(address), label, text(bits.getAsInt(), address)));
            address += Decoder.length(bits.getAsInt());
        }
        return code;
    }

    private long firstShown(@Nullable Symbol routine) {
        long pc = hart.pc();
        if (routine == null || pc - routine.address() > FURTHEST_START) {
            return pc;
        }
        LongArrayList before = new LongArrayList();
        long address = routine.address();
        while (pc - address > 0) {
            before.add(address);
            address += Decoder.length((int) space.load(address, Short.BYTES).orElse(0));
        }
        return address != pc || before.isEmpty() ? pc : before.get(Math.max(0, before.size() - INSTRUCTIONS_BEFORE));
    }

    /** The instruction, with the target of a jump or a branch by its name. */
    private String text(int bits, long address) {
        String text = Disassembler.disassemble(bits, address);
        long target = address + Decoder.decode(bits).imm();
        String number = hex(target);
        return text.endsWith(number) && symbols.at(target) != null
                ? text.substring(0, text.length() - number.length()) + symbols.describe(target)
                : text;
    }
}
