package dakotaraptor.debuginfo;

import java.util.Collection;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Finds things by an address inside them. They should not overlap; of two that start together, the first stays. */
final class RangeMap<T> {
    private final NavigableMap<Long, Entry<T>> entries = new TreeMap<>();

    record Entry<T>(Range range, T value) {}

    void add(Range range, T value) {
        if (range.start() < range.end()) {
            entries.putIfAbsent(range.start(), new Entry<>(range, value));
        }
    }

    @Nullable
    T at(long address) {
        Map.Entry<Long, Entry<T>> below = entries.floorEntry(address);
        return below != null && below.getValue().range().contains(address)
                ? below.getValue().value()
                : null;
    }

    /** By their addresses. */
    Collection<Entry<T>> entries() {
        return entries.values();
    }
}
