package dakotaraptor.explore.run;

import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.explore.schedule.Switch;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.eclipse.collections.impl.map.mutable.primitive.LongIntHashMap;

/**
 * Carries out a {@link Plan}, and writes down each departure from the usual order. What holds: <b>replaying what it
 * wrote repeats the run.</b> So neither the counting of visits nor the usual choice may depend on the plan, or on what
 * is known to be shared.
 */
final class Chooser {
    private static final int KINDS_OF_QUESTION = 4;
    private static final int WHO_IS_NEXT_AT_ANY_DELAY = questionOf(Variation.LONG_DELAY, 0);

    private static final int MOST_IDLE_TURNS = 32;

    private final Plan plan;
    private final Lineup lineup;
    private final Observer observer;
    private final LongIntHashMap script = new LongIntHashMap();
    private final boolean[] isScripted = new boolean[Switch.SITES];
    private final List<Switch> made = new ArrayList<>();
    private final Profile profile = new Profile();
    private final List<Long> preemptedAt = new ArrayList<>();
    private final Set<Variation> variations = EnumSet.noneOf(Variation.class);
    private boolean hasVariations;
    private long steps;

    Chooser(Plan plan, Lineup lineup, Observer observer) {
        this.plan = plan;
        this.lineup = lineup;
        this.observer = observer;
        for (Switch change : plan.script().switches()) {
            script.put(keyOf(change.thread(), change.site(), change.visit(), change.question()), change.next());
            isScripted[change.site()] = true;
            hasVariations |= change.question() != Switch.WHO_IS_NEXT;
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
            next = lineup.optionOr(scripted(current, site, Switch.WHO_IS_NEXT), false, usual);
            next = lineup.optionOr(scripted(current, site, WHO_IS_NEXT_AT_ANY_DELAY), true, next);
        } else if ((worthAChoice || pause != Pause.STEP) && asksStrategy()) {
            List<Strand> options = lineup.options(plan.strategy().tries(Variation.LONG_DELAY, current));
            next = plan.strategy().choose(new Choice(pause, current, site, round, options, usual));
        }
        if (next != usual) {
            boolean isLate = lineup.isFarOff(next);
            made.add(new Switch(
                    current.id(), site, visit, next.id(), isLate ? WHO_IS_NEXT_AT_ANY_DELAY : Switch.WHO_IS_NEXT));
            if (isLate) {
                variations.add(Variation.LONG_DELAY);
                observer.varies(current, Variation.LONG_DELAY, next);
            }
            if (pause == Pause.STEP) {
                preemptedAt.add(steps);
            }
        }
        if (next != current) {
            observer.switches(current, pause, next);
        }
        return next;
    }

    /** A strategy can keep threads in each other's way for ever, as no real scheduler would. */
    private boolean asksStrategy() {
        return made.size() < Schedule.MOST_SWITCHES
                && (lineup.hopelessTurns() < MOST_IDLE_TURNS || plan.strategy().effects() != Effects.NONE);
    }

    /** Whether {@link #vary} could give anything but 0. */
    boolean mayVary(Strand strand, Variation variation) {
        return steps <= plan.steps() ? hasVariations : plan.strategy().tries(variation, strand);
    }

    /**
     * Picks one of so many ways for the running thread to take its step, of which 0 is the usual. Questions of one kind
     * at one step differ in their {@code number}. Only a script answers one that is not {@code worthAsking}.
     */
    int vary(Strand strand, Variation variation, int number, int ways, boolean worthAsking) {
        if (ways < 2 || !mayVary(strand, variation)) {
            return 0;
        }
        int question = questionOf(variation, number);
        int way = 0;
        if (steps <= plan.steps()) {
            way = scripted(strand, strand.site, question);
        } else if (worthAsking && made.size() < Schedule.MOST_SWITCHES) {
            way = plan.strategy().vary(variation, number, ways);
        }
        if (way <= 0 || way >= ways) {
            return 0;
        }
        made.add(new Switch(strand.id(), strand.site, strand.visits(strand.site), way, question));
        variations.add(variation);
        return way;
    }

    /** What the script says at the thread's latest visit to a site, or -1. */
    private int scripted(Strand strand, int site, int question) {
        return isScripted[site] ? script.getIfAbsent(keyOf(strand.id(), site, strand.visits(site), question), -1) : -1;
    }

    /** Tokens hold these numbers. */
    private static int questionOf(Variation variation, int number) {
        int kind = switch (variation) {
            case LONG_DELAY -> 1;
            case SPURIOUS_WAKE_UP -> 2;
            case WAKE_ORDER -> 3;
            case HELD_STORE -> 4;
        };
        return kind + KINDS_OF_QUESTION * number;
    }

    private static long keyOf(int thread, int site, int visit, int question) {
        return Hash.of(Switch.moment(thread, site, visit), question);
    }

    Set<Variation> variations() {
        return variations;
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
