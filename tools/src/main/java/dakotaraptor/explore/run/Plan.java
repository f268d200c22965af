package dakotaraptor.explore.run;

import dakotaraptor.explore.schedule.Schedule;

/** How one run is to go: by {@code script} for so many {@code steps}, and from there on by {@code strategy}. */
public record Plan(Schedule script, long steps, Strategy strategy) {
    public static Plan replay(Schedule script) {
        return new Plan(script, Long.MAX_VALUE, Strategy.USUAL);
    }
}
