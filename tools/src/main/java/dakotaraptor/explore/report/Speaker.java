package dakotaraptor.explore.report;

import dakotaraptor.debuginfo.Datum;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What a transcript remembers of one live thread. */
final class Speaker {
    final Event.Actor actor;
    /** What it has done since it last changed anything. */
    final List<String> loop = new ArrayList<>();
    /** Its stores that others cannot see yet, by their addresses. */
    final Map<Long, Datum> held = new HashMap<>();
    /** What its latest step was about. */
    long target;
    /** How many events there had been when it last stopped in a way that they show. */
    long stoppedAt;
    /** Whether its first function has returned. */
    boolean returned;

    Speaker(Event.Actor actor) {
        this.actor = actor;
    }
}
