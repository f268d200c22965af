package dakotaraptor.vm.cpu;

/** {@code mcycle} or {@code minstret}: a distance from some count that only grows, so counting costs nothing. */
final class Counter {
    private long distance;
    private boolean inhibited;

    long get(long count) {
        return inhibited ? distance : count + distance;
    }

    void set(long count, long value) {
        distance = inhibited ? value : value - count;
    }

    void inhibit(long count, boolean stop) {
        long value = get(count);
        inhibited = stop;
        set(count, value);
    }

    /** Leaves the present instruction out of the count. */
    void skip() {
        skip(1);
    }

    void skip(long instructions) {
        distance -= inhibited ? 0 : instructions;
    }

    void copyFrom(Counter other) {
        distance = other.distance;
        inhibited = other.inhibited;
    }
}
