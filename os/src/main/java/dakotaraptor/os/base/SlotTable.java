package dakotaraptor.os.base;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.list.mutable.FastList;
import org.jspecify.annotations.Nullable;

/** Things that programs know by small numbers, as in the book's {@code Vec<Option<T>>}. Any number may be asked for. */
public final class SlotTable<T> {
    private final String thing;
    private final FastList<@Nullable T> slots = new FastList<>();

    /** Makes an empty table, whose failures call an entry a {@code thing}. */
    public SlotTable(String thing) {
        this.thing = thing;
    }

    public @Nullable T find(long id) {
        return id >= 0 && id < slots.size() ? slots.get((int) id) : null;
    }

    public T get(long id) throws Failure {
        T value = find(id);
        if (value == null) {
            throw new Failure("no " + thing + " " + id);
        }
        return value;
    }

    public void put(int id, T value) {
        while (slots.size() <= id) {
            slots.add(null);
        }
        slots.set(id, value);
    }

    public void remove(int id) {
        slots.set(id, null);
    }

    /** One more than the highest id that has been used. */
    public int end() {
        return slots.size();
    }

    /** The entries in the order of their ids. Changing the table does not change the list. */
    public List<T> values() {
        List<T> values = new ArrayList<>(slots.size());
        for (int id = 0; id < slots.size(); id++) {
            T value = slots.get(id);
            if (value != null) {
                values.add(value);
            }
        }
        return values;
    }

    public void clear() {
        slots.clear();
        slots.trimToSize();
    }
}
