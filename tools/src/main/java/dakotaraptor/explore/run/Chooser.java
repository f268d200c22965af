package dakotaraptor.explore.run;

import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.explore.schedule.Switch;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.collections.impl.map.mutable.primitive.LongIntHashMap;

/**
 * Carries out a {@link Plan}, and writes down each departure from the usual order. What holds: <b>replaying what it
 * wrote repeats the run.</b> So neither the counting of visits nor the usual choice may depend on the plan, or on what
 * is known to be shared.
 */
final class Chooser {
    private final Plan plan;
    private final Lineup lineup;
    private final Observer observer;
    private final LongIntHashMap script = new LongIntHashMap();
    private final boolean[] isScripted = new boolean[Switch.SITES];
    private final List<Switch> made = new ArrayList<>();
    private final Profile profile = new Profile();
    private final List<Long> preemptedAt = new ArrayList<>();
    private long steps;

    Chooser(Plan plan, Lineup lineup, Observer observer) {
        this.plan = plan;
        this.lineup = lineup;
        this.observer = observer;
        for (Switch change : plan.script().switches()) {
            script.put(Switch.moment(change.thread(), change.site(), change.visit()), change.next());
            isScripted[change.site()] = true;
        }
    }

    /** Picks who goes on. Only a script can preempt at a step that is not {@code worthAChoice}. */
    Strand choose(Strand current, Pause pause, int site, boolean worthAChoice) {
        steps++;
        int visit = current.visit(site);
        if (pause == Pause.STEP && !worthAChoice && !isScripted[site]) {
            return current;
        }
        Strand usual = pause == Pause.STEP ? current : lineup.nextAfter(current);
        int round = 0;
        if (pause == Pause.STEP && worthAChoice) {
            round = current.choose(site);
            profile.count(site, round, current.target != Strand.NOTHING);
        } else if (pause == Pause.LONG_TURN && current.target == Strand.NOTHING) {
            profile.countLongTurn();
        }
        Strand next = usual;
        if (steps <= plan.steps()) {
            next = lineup.optionOr(script.getIfAbsent(Switch.moment(current.id(), site, visit), -1), usual);
        } else if ((worthAChoice || pause != Pause.STEP) && made.size() < Schedule.MOST_SWITCHES) {
            next = plan.strategy().choose(new Choice(pause, current, site, round, lineup.options(), usual));
        }
        if (next != usual) {
            made.add(new Switch(current.id(), site, visit, next.id()));
            if (pause == Pause.STEP) {
                preemptedAt.add(steps);
            }
        }
        if (next != current) {
            observer.switches(current, pause, next);
        }
        return next;
    }

    long steps() {
        return steps;
    }

    List<Long> preemptedAt() {
        return preemptedAt;
    }

    Schedule made() {
        return new Schedule(made, plan.script().unwatched());
    }

    Profile profile() {
        return profile;
    }
}
