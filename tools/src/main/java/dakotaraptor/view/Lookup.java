package dakotaraptor.view;

import static dakotaraptor.inspect.model.WalkedSpace.hex;

import dakotaraptor.inspect.model.Walk;
import dakotaraptor.inspect.model.WalkedSpace;
import dakotaraptor.os.mm.PageTableEntry;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The answer to a click on an address.
 *
 * @param physical null if it is not mapped
 * @param bytes in hexadecimal, from the start of the address's row of 16 for as far as they are mapped
 */
record Lookup(String remark, List<Level> levels, @Nullable String physical, String bytes) {
    private static final int ROW = 16;
    private static final int BYTES_SHOWN = 8 * ROW;

    /** One read of a page table. */
    record Level(int level, String table, int index, String entry, String flags, String frame) {}

    static Lookup of(WalkedSpace space, long address) {
        Walk walk = space.walk(address);
        List<Level> levels = new ArrayList<>();
        for (Walk.Level step : walk.levels()) {
            long entry = step.entry();
            String flags = PageTableEntry.has(entry, PageTableEntry.V) ? PageTableEntry.flags(entry) : "";
            String frame = hex(PageTableEntry.frame(entry));
            levels.add(new Level(step.level(), hex(step.table()), step.index(), hex(entry), flags, frame));
        }
        StringBuilder bytes = new StringBuilder();
        for (int i = 0; i < BYTES_SHOWN; i++) {
            OptionalLong value = space.load((address & -ROW) + i, 1);
            if (value.isEmpty()) {
                break;
            }
            HexFormat.of().toHexDigits(bytes, (byte) value.getAsLong());
        }
        OptionalLong physical = walk.physical();
        return new Lookup(
                walk.remark(), levels, physical.isPresent() ? hex(physical.getAsLong()) : null, bytes.toString());
    }
}
