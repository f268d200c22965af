package dakotaraptor.explore.run;

/**
 * Something that an {@link Inspection} has to say of a run.
 *
 * @param kind what sort of thing it is
 * @param key tells it from others of its kind, and is the same in every run that shows it
 * @param fails whether it makes the run a failure
 */
public record Remark(String kind, String key, boolean fails) {
    /** The kind that gives {@link Verdict.Raced}. */
    public static final String RACE = "race";
}
