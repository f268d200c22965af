package dakotaraptor.debuginfo;

/** The addresses from {@code start} to just below {@code end}. */
public record Range(long start, long end) {
    public boolean contains(long address) {
        return address >= start && address < end;
    }
}
