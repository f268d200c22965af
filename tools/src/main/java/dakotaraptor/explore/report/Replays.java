package dakotaraptor.explore.report;

import dakotaraptor.explore.schedule.Schedule;

/** Writes what a user needs to see a run again. */
public interface Replays {
    String token(Schedule schedule);

    /** A whole command for a shell. {@code words} are the subcommand and the flags that are its alone. */
    String command(String token, String... words);
}
