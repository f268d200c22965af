package dakotaraptor.inspect.model;

import java.util.List;
import java.util.OptionalLong;

/**
 * What the hardware would do to translate one address.
 *
 * @param remark why no table was read, or else empty
 * @param physical empty if the address is not mapped
 */
public record Walk(String remark, List<Level> levels, OptionalLong physical) {
    /** One read of a page table: entry {@code index} of the table at the physical address {@code table}. */
    public record Level(int level, long table, int index, long entry) {}
}
