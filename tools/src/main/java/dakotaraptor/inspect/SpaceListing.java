package dakotaraptor.inspect;

import static dakotaraptor.inspect.model.WalkedSpace.hex;

import dakotaraptor.inspect.model.KernelLines;
import dakotaraptor.inspect.model.KernelSymbols;
import dakotaraptor.inspect.model.Walk;
import dakotaraptor.inspect.model.WalkedSpace;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.mm.PageTableEntry;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Privilege;
import dakotaraptor.vm.elf.Symbols;
import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Disassembler;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.OptionalInt;
import java.util.OptionalLong;

/** The monitor's view of what lies at an address in one space: the walk to it, and the instructions there. */
record SpaceListing(WalkedSpace space, Symbols symbols) {
    private static final int BYTES_PER_LINE = 16;

    /** The space that the hart is in. */
    static SpaceListing current(Machine machine) {
        return new SpaceListing(WalkedSpace.current(machine), new Symbols(List.of()));
    }

    static SpaceListing current(Kernel kernel, Machine machine) {
        TaskControlBlock task = kernel.processor().current();
        if (task != null && !task.isKernelThread() && !task.hasExited()) {
            if (task.process().memorySet().pageTable().root()
                    == WalkedSpace.current(machine).root()) {
                SpaceListing user = of(task.process(), machine);
                boolean inTrampoline = machine.hart().privilege() != Privilege.USER;
                return inTrampoline ? new SpaceListing(user.space, KernelSymbols.ALL) : user;
            }
        }
        return ofKernel(kernel, machine);
    }

    static SpaceListing of(ProcessControlBlock process, Machine machine) {
        return new SpaceListing(
                new WalkedSpace(machine.ram(), process.memorySet().pageTable().root()),
                process.executable().symbols());
    }

    static SpaceListing ofKernel(Kernel kernel, Machine machine) {
        long root = kernel.memory().kernelSpace().pageTable().root();
        return new SpaceListing(new WalkedSpace(machine.ram(), root), KernelSymbols.ALL);
    }

    /** The address that a symbol or a hexadecimal number stands for. */
    long address(String word) throws Failure {
        OptionalLong named = symbols.address(word);
        if (named.isPresent()) {
            return named.getAsLong();
        }
        try {
            return Long.parseUnsignedLong(word.replaceFirst("^0[xX]", "").replace("_", ""), 16);
        } catch (NumberFormatException notANumber) {
            throw new Failure("neither an address nor a symbol: " + word);
        }
    }

    /** Each step that the hardware would take to translate an address. */
    String walk(String word) throws Failure {
        long address = address(word);
        Walk walk = space.walk(address);
        StringBuilder text = new StringBuilder(walk.remark().isEmpty() ? "" : walk.remark() + "\n");
        for (Walk.Level step : walk.levels()) {
            long entry = step.entry();
            text.append(String.format(
                    Locale.ROOT,
                    "level %d: table %s[%3d] = 0x%016x %s\n",
                    step.level(),
                    hex(step.table()),
                    step.index(),
                    entry,
                    PageTableEntry.has(entry, PageTableEntry.V) ? PageTableEntry.flags(entry) : "invalid"));
        }
        OptionalLong physical = walk.physical();
        String result = physical.isPresent() ? "is at physical " + hex(physical.getAsLong()) : "is not mapped";
        return text + hex(address) + " " + result + "\n";
    }

    /** Bytes in hexadecimal and as text, sixteen to a line. Those that are not in RAM, as a device's, show as dots. */
    String dump(long start, int count) {
        StringBuilder text = new StringBuilder();
        for (int offset = 0; offset < count; offset += BYTES_PER_LINE) {
            StringBuilder numbers = new StringBuilder();
            StringBuilder letters = new StringBuilder();
            for (int i = offset; i < Math.min(count, offset + BYTES_PER_LINE); i++) {
                long value = space.load(start + i, 1).orElse(-1);
                numbers.append(i % 2 == 0 ? " " : "")
                        .append(value < 0 ? ".." : HexFormat.of().toHexDigits((byte) value));
                letters.append(value >= ' ' && value <= '~' ? (char) value : '.');
            }
            text.append(String.format(Locale.ROOT, "%s %-40s  %s\n", hex(start + offset), numbers, letters));
        }
        return text.toString();
    }

    String disassemble(long start, int count) {
        KernelLines lines = symbols.equals(KernelSymbols.ALL) ? new KernelLines() : null;
        StringBuilder text = new StringBuilder();
        long pc = start;
        for (int i = 0; i < count; i++) {
            OptionalInt bits = space.instruction(pc);
            if (bits.isEmpty()) {
                return text + hex(pc) + " is not in memory\n";
            }
            String place = symbols.at(pc) == null ? hex(pc) : hex(pc) + " <" + symbols.describe(pc) + ">";
            String instruction = Disassembler.disassemble(bits.getAsInt(), pc);
            KernelLines.Line line = lines == null ? null : lines.at(pc);
            text.append(
                    line == null
                            ? String.format(Locale.ROOT, "%-40s %s\n", place, instruction)
                            : String.format(
                                    Locale.ROOT, "%-40s %-23s %s\n", place, instruction.replace('\t', ' '), line));
            pc += Decoder.length(bits.getAsInt());
        }
        return text.toString();
    }
}
