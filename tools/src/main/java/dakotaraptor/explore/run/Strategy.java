package dakotaraptor.explore.run;

/** Makes the choices of one run. It must be fair: a thread that spins or yields cannot be chosen for ever. */
@FunctionalInterface
public interface Strategy {
    Strategy USUAL = Choice::usual;

    /** Returns one of the options. */
    Strand choose(Choice choice);
}
