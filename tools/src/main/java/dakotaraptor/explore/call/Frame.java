package dakotaraptor.explore.call;

/** A passage between a program's own code and its libraries that has not returned yet. */
sealed interface Frame permits Call, Frame.Callback {
    /** As it was at the start, and will be again at the return. */
    long stackPointer();

    /** A library has called the program: its {@code main}, a thread's function, a comparator or a signal handler. */
    record Callback(long function, long stackPointer) implements Frame {}
}
