package dakotaraptor.view;

/**
 * A moment that explains a failing schedule. The instruction that it concerns is the next.
 *
 * @param memory the name of what is read or written
 * @param place where the thread is in its source
 */
record Mark(long at, int lane, Kind kind, String memory, String place) {
    enum Kind {
        PREEMPTION,
        READ,
        WRITE
    }
}
