package dakotaraptor.explore.run;

/**
 * Which runs a search may make, and how it picks them.
 *
 * @param strict whether to try the {@link Variation}s that POSIX allows but a program seldom meets
 * @param weak whether stores may wait in a buffer
 * @param exhaustive whether to try every order that matters
 */
public record Rules(boolean strict, boolean weak, boolean exhaustive) {
    public static final Rules USUAL = new Rules(false, false, false);
}
