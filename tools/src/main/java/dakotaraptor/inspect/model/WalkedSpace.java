package dakotaraptor.inspect.model;

import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.mm.PageTable;
import dakotaraptor.os.mm.PageTableEntry;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Privilege;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.memory.Ram;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * An address space read straight from the page tables in RAM, which leaves no trace in them or in the TLB. They may be
 * any kernel's, so nothing in them is trusted.
 *
 * @param root the physical address of the root table, or {@link #NO_PAGING}
 */
public record WalkedSpace(Ram ram, long root) {
    private static final long NO_PAGING = -1;
    private static final int PPN_BITS = 44;
    private static final int UNUSED_ADDRESS_BITS = 64 - 39;

    /** The space that the hart is in. */
    public static WalkedSpace current(Machine machine) {
        long satp = machine.hart().csr(Csr.SATP);
        boolean paging = satp < 0 && machine.hart().privilege() != Privilege.MACHINE;
        long root = paging ? (satp & ((1L << PPN_BITS) - 1)) << Layout.PAGE_SHIFT : NO_PAGING;
        return new WalkedSpace(machine.ram(), root);
    }

    public boolean isPaged() {
        return root != NO_PAGING;
    }

    public Walk walk(long address) {
        if (!isPaged()) {
            return new Walk("paging is off", List.of(), OptionalLong.of(address));
        }
        if (address << UNUSED_ADDRESS_BITS >> UNUSED_ADDRESS_BITS != address) {
            return new Walk("bits 63 to 39 differ from bit 38", List.of(), OptionalLong.empty());
        }
        List<Walk.Level> levels = new ArrayList<>();
        long table = root;
        for (int level = PageTable.ROOT_LEVEL; level >= 0 && ram.contains(table, Layout.PAGE_SIZE); level--) {
            long slot = PageTable.slot(table, address, level);
            long entry = ram.load(slot, Long.BYTES);
            levels.add(new Walk.Level(level, table, (int) (slot - table) / Long.BYTES, entry));
            if (!PageTableEntry.has(entry, PageTableEntry.V)) {
                break;
            }
            table = PageTableEntry.frame(entry);
            if (PageTableEntry.isLeaf(entry)) {
                return new Walk("", levels, OptionalLong.of(table + (address & (PageTable.pageSize(level) - 1))));
            }
        }
        return new Walk("", levels, OptionalLong.empty());
    }

    /** The {@code size} bytes at an address that is a multiple of it, unless they are not in RAM. */
    public OptionalLong load(long address, int size) {
        OptionalLong physical = walk(address).physical();
        return physical.isPresent() && ram.contains(physical.getAsLong(), size)
                ? OptionalLong.of(ram.load(physical.getAsLong(), size))
                : OptionalLong.empty();
    }

    /** The bits of the instruction at {@code pc}, whose halves may lie in two pages. */
    public OptionalInt instruction(long pc) {
        int low = (int) load(pc, Short.BYTES).orElse(-1);
        int high = low >= 0 && Decoder.length(low) > Short.BYTES
                ? (int) load(pc + Short.BYTES, Short.BYTES).orElse(-1)
                : 0;
        return low < 0 || high < 0 ? OptionalInt.empty() : OptionalInt.of(high << Short.SIZE | low);
    }

    public static String hex(long value) {
        return "0x" + Long.toHexString(value);
    }
}
