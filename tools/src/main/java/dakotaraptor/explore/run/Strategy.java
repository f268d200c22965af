package dakotaraptor.explore.run;

/** Makes the choices of one run. It must be fair: a thread that spins or yields cannot be chosen for ever. */
@FunctionalInterface
public interface Strategy {
    Strategy USUAL = Choice::usual;

    /** Returns one of the options. */
    Strand choose(Choice choice);

    /** Whether it is to be asked about this variation just now. A long delay is offered as one more option. */
    default boolean tries(Variation variation, Strand strand) {
        return false;
    }

    /** Picks one of so many ways for the running thread to go on. The usual one is 0. Of the questions about
     * held stores, number 0 is whether to hold one, and the others are which to bring out. */
    default int vary(Variation variation, int number, int ways) {
        return 0;
    }

    /** Whether to see which memory the insides of library calls use. That is slower, and changes no run. */
    default boolean watchesLibraries() {
        return false;
    }

    /** A strategy with a listener here is asked before every step that another thread might notice. */
    default Effects effects() {
        return Effects.NONE;
    }
}
