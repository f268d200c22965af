package dakotaraptor.os.base;

/** Counts the things of one kind that exist, against one of the {@link Limits}. */
public final class Quota {
    private final String things;
    private final int limit;
    private int used;

    public Quota(String things, int limit) {
        this.things = things;
        this.limit = limit;
    }

    public void take() throws Failure {
        if (used == limit) {
            throw new Failure(Failure.Kind.EXHAUSTED, "too many " + things);
        }
        used++;
    }

    public void giveBack(int count) {
        if (count > used) {
            throw new IllegalStateException("more " + things + " freed than exist");
        }
        used -= count;
    }

    public int used() {
        return used;
    }
}
