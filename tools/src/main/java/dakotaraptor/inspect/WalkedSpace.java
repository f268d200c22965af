package dakotaraptor.inspect;

import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.os.base.Failure;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.PageTable;
import dakotaraptor.os.mm.PageTableEntry;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Privilege;
import dakotaraptor.vm.elf.Symbol;
import dakotaraptor.vm.elf.Symbols;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Disassembler;
import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalLong;

/**
 * An address space as the monitor reads it, straight from the page tables in RAM. These may be any kernel's, so
 * nothing in them is trusted.
 *
 * @param root the physical address of the root table, or {@link #NO_PAGING}
 */
record WalkedSpace(Ram ram, long root, Symbols symbols) {
    private static final long NO_PAGING = -1;
    private static final int PPN_BITS = 44;
    private static final int UNUSED_ADDRESS_BITS = 64 - 39;

    /** The space that the hart is in. */
    static WalkedSpace current(Machine machine) {
        long satp = machine.hart().csr(Csr.SATP);
        boolean paging = satp < 0 && machine.hart().privilege() != Privilege.MACHINE;
        long root = paging ? (satp & ((1L << PPN_BITS) - 1)) << Layout.PAGE_SHIFT : NO_PAGING;
        return new WalkedSpace(machine.ram(), root, new Symbols(List.of()));
    }

    static WalkedSpace current(Kernel kernel, Machine machine) {
        TaskControlBlock task = kernel.processor().current();
        if (task != null && !task.isKernelThread() && !task.hasExited()) {
            if (task.process().memorySet().pageTable().root()
                    == current(machine).root()) {
                return of(task.process(), machine);
            }
        }
        return ofKernel(kernel, machine);
    }

    static WalkedSpace of(ProcessControlBlock process, Machine machine) {
        return new WalkedSpace(
                machine.ram(),
                process.memorySet().pageTable().root(),
                process.executable().symbols());
    }

    static WalkedSpace ofKernel(Kernel kernel, Machine machine) {
        List<Symbol> labels = new ArrayList<>();
        KernelImage.symbols().forEach((name, address) -> labels.add(new Symbol(name, address, 0, true)));
        return new WalkedSpace(
                machine.ram(), kernel.memory().kernelSpace().pageTable().root(), new Symbols(labels));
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
        StringBuilder steps = new StringBuilder();
        OptionalLong physical = translate(address, steps);
        String result = physical.isPresent() ? "is at physical " + hex(physical.getAsLong()) : "is not mapped";
        return steps + hex(address) + " " + result + "\n";
    }

    String disassemble(long start, int count) {
        StringBuilder text = new StringBuilder();
        long pc = start;
        for (int i = 0; i < count; i++) {
            int low = halfAt(pc);
            int high = low >= 0 && Decoder.length(low) > Short.BYTES ? halfAt(pc + Short.BYTES) : 0;
            if (low < 0 || high < 0) {
                return text + hex(pc) + " is not in memory\n";
            }
            String place = symbols.at(pc) == null ? hex(pc) : hex(pc) + " <" + symbols.describe(pc) + ">";
            text.append(
                    String.format(Locale.ROOT, "%-40s %s\n", place, Disassembler.disassemble(high << 16 | low, pc)));
            pc += Decoder.length(low);
        }
        return text.toString();
    }

    /** The 16 bits at an address, or -1. */
    private int halfAt(long address) {
        OptionalLong physical = translate(address, new StringBuilder());
        boolean readable = physical.isPresent() && ram.contains(physical.getAsLong(), Short.BYTES);
        return readable ? (int) ram.load(physical.getAsLong(), Short.BYTES) : -1;
    }

    private OptionalLong translate(long address, StringBuilder steps) {
        if (root == NO_PAGING) {
            steps.append("paging is off\n");
            return OptionalLong.of(address);
        }
        if (address << UNUSED_ADDRESS_BITS >> UNUSED_ADDRESS_BITS != address) {
            steps.append("bits 63 to 39 differ from bit 38\n");
            return OptionalLong.empty();
        }
        long table = root;
        for (int level = PageTable.ROOT_LEVEL; level >= 0 && ram.contains(table, Layout.PAGE_SIZE); level--) {
            long slot = PageTable.slot(table, address, level);
            long entry = ram.load(slot, Long.BYTES);
            long index = (slot - table) / Long.BYTES;
            steps.append(
                    String.format(Locale.ROOT, "level %d: table %s[%3d] = 0x%016x ", level, hex(table), index, entry));
            if (!PageTableEntry.has(entry, PageTableEntry.V)) {
                steps.append("invalid\n");
                break;
            }
            steps.append(PageTableEntry.flags(entry)).append('\n');
            table = PageTableEntry.frame(entry);
            if (PageTableEntry.isLeaf(entry)) {
                return OptionalLong.of(table + (address & (PageTable.pageSize(level) - 1)));
            }
        }
        return OptionalLong.empty();
    }

    static String hex(long value) {
        return "0x" + Long.toHexString(value);
    }
}
