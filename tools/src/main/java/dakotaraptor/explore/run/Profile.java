package dakotaraptor.explore.run;

import dakotaraptor.explore.schedule.Switch;

/** Where the threads of a run could have been preempted, and how often. Strategies aim by it. */
public final class Profile {
    private final int[] threads = new int[Switch.SITES];
    private final int[] rounds = new int[Switch.SITES];
    private final boolean[] contended = new boolean[Switch.SITES];
    private long choices;
    private long longTurns;
    private long startUp;

    /** How many choice points there were. */
    public long choices() {
        return choices;
    }

    /** How often private work outlasted a turn. */
    public long longTurns() {
        return longTurns;
    }

    /** How many instructions came before there was a second thread, or 0 if there never was. */
    public long startUp() {
        return startUp;
    }

    /** How many threads had a choice point at the site. */
    public int threads(int site) {
        return threads[site];
    }

    /** The most that any one thread had there. */
    public int rounds(int site) {
        return rounds[site];
    }

    /** Whether threads use shared memory or a kernel object there. */
    public boolean isContended(int site) {
        return contended[site];
    }

    /** Takes over the figures of a later run, and keeps its own for the sites which that run never came to. */
    public void update(Profile later) {
        choices = later.choices;
        for (int site = 0; site < Switch.SITES; site++) {
            if (later.threads[site] > 0) {
                threads[site] = later.threads[site];
                rounds[site] = later.rounds[site];
                contended[site] = later.contended[site];
            }
        }
    }

    void noteSecondThread(long instructions) {
        startUp = instructions;
    }

    void countLongTurn() {
        longTurns++;
    }

    void count(int site, int round, boolean hasTarget) {
        choices++;
        contended[site] |= hasTarget;
        threads[site] += round == 1 ? 1 : 0;
        rounds[site] = Math.max(rounds[site], round);
    }
}
