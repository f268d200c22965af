package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Rules;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;

/**
 * A program for tests/programs/explore/script.c, and all that it can print: found by brute force, on a model that
 * shares no code with the explorer.
 *
 * <pre>
 * w  write the thread's number + 1     r  read                    u  read until it is not 0
 * a  add 1 atomically                  c  swap 0 for that mark    ?  read, and skip an action unless it is 0
 * f  fence rw, rw                      o  fence rw, w             i  fence r, rw
 * L  lock       U  unlock              T  try to lock, and skip two actions if that fails
 * W  wait on the condition             B  broadcast               P, V  the semaphore
 * </pre>
 */
record Script(List<String> threads, Rules rules) {
    /** The outcome of a run that cannot end. */
    static final String STUCK = "stuck";

    private static final List<String> PLAIN = List.of("w#", "w#", "r#", "r#", "?#w#", "a#", "c#");
    private static final List<String> FENCED =
            List.of("w#", "w#", "w#", "r#", "r#", "r#", "f0", "o0", "i0", "a#", "u#");
    private static final List<String> LOCKED = List.of(
            "w#", "r#", "L0r#w#U0", "L0w#U0", "L1a#U1", "L0L1w#U1U0", "L1r#L0U0U1", "T0w#U0", "V0", "V0r#P0", "u#");
    private static final List<String> WAITING = List.of("L0?0W0r1U0", "L0?0W0w1U0", "L0w0B0U0", "L0w0U0B0", "w1", "r1");

    static Script of(Rules rules, String threads) {
        return new Script(List.of(threads.split(" ")), rules);
    }

    static Script random(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        List<String> pieces = List.of(PLAIN, FENCED, LOCKED, WAITING).get((int) (seed % 4));
        List<String> threads = new ArrayList<>();
        for (int count = 2 + random.nextInt(2); threads.size() < count; ) {
            StringBuilder thread = new StringBuilder(pieces.equals(WAITING) && threads.isEmpty() ? "L0w0B0U0" : "");
            for (int left = pieces.equals(WAITING) ? 1 : 5 - count + random.nextInt(2); left > 0; left--) {
                for (char letter : pieces.get(random.nextInt(pieces.size())).toCharArray()) {
                    thread.append(letter == '#' ? (char) ('0' + random.nextInt(2)) : letter);
                }
            }
            threads.add(thread.toString());
        }
        return new Script(
                threads, new Rules(pieces.equals(WAITING) && random.nextBoolean(), pieces.equals(FENCED), true));
    }

    Set<String> outcomes() {
        Set<String> outcomes = new TreeSet<>();
        visit(new State(), new HashSet<>(), outcomes);
        return outcomes;
    }

    private void visit(State state, Set<String> visited, Set<String> outcomes) {
        if (!visited.add(state.toString())) {
            return;
        }
        List<State> next = new ArrayList<>();
        boolean canMove = false;
        for (int thread = 0; thread < threads.size(); thread++) {
            State stepped = new State(state);
            if (stepped.step(thread)) {
                next.add(stepped);
                canMove = true;
            }
            for (int store = 0; store < state.buffer.size(); store++) {
                State flushed = new State(state);
                if (flushed.flush(thread, store)) {
                    next.add(flushed);
                    canMove = true;
                }
            }
            if (rules.strict() && state.phase[thread] == State.WAITING && state.spurious[thread] == 0) {
                State woken = new State(state);
                woken.phase[thread] = State.WOKEN;
                woken.spurious[thread]++;
                next.add(woken);
            }
        }
        if (!canMove) {
            outcomes.add(state.outcome());
        }
        next.forEach(later -> visit(later, visited, outcomes));
    }

    private record Store(int thread, int variable, int fences) {}

    private final class State {
        static final int WAITING = 1;
        static final int WOKEN = 2;
        static final int SEMAPHORE = 2;

        int[] at = new int[threads.size()];
        int[] phase = new int[threads.size()];
        int[] spurious = new int[threads.size()];
        int[] fences = new int[threads.size()];
        long[] seen = new long[threads.size()];
        int[] memory = new int[3];
        /** Whether each mutex is held, and the semaphore's count. */
        int[] objects = new int[3];

        List<Store> buffer = new ArrayList<>();

        State() {}

        State(State other) {
            at = other.at.clone();
            phase = other.phase.clone();
            spurious = other.spurious.clone();
            fences = other.fences.clone();
            seen = other.seen.clone();
            memory = other.memory.clone();
            objects = other.objects.clone();
            buffer = new ArrayList<>(other.buffer);
        }

        boolean flush(int thread, int index) {
            Store store = buffer.get(index);
            for (Store older : buffer.subList(0, index)) {
                if (older.thread == thread && (older.variable == store.variable || older.fences < store.fences)) {
                    return false;
                }
            }
            memory[store.variable] = thread + 1;
            return buffer.remove(index).thread == thread;
        }

        /** Returns whether the thread could take a step. If not, this state is spoilt. */
        boolean step(int thread) {
            String script = threads.get(thread);
            if (at[thread] >= script.length() || phase[thread] == WAITING) {
                return false;
            } else if (phase[thread] == WOKEN) {
                phase[thread] = 0;
                at[thread] += 2;
                return objects[0]++ == 0;
            }
            char action = script.charAt(at[thread]);
            int which = script.charAt(at[thread] + 1) - '0';
            at[thread] += 2;
            if ("wru?oi".indexOf(action) >= 0) {
                return access(thread, action, which);
            }
            return buffer.stream().noneMatch(store -> store.thread == thread) && synchronise(thread, action, which);
        }

        private boolean access(int thread, char action, int variable) {
            boolean isOwn = buffer.stream().anyMatch(store -> store.thread == thread && store.variable == variable);
            int value = isOwn ? thread + 1 : memory[variable];
            if (action == 'w' && rules.weak()) {
                buffer.add(new Store(thread, variable, fences[thread]));
            } else if (action == 'w') {
                memory[variable] = thread + 1;
            } else if (action == 'o') {
                fences[thread]++;
            } else if (action != 'i') {
                see(thread, value);
                at[thread] += action == '?' && value != 0 ? 2 : 0;
            }
            return action != 'u' || value != 0;
        }

        private boolean synchronise(int thread, char action, int which) {
            switch (action) {
                case 'a' -> see(thread, memory[which]++);
                case 'c' -> {
                    see(thread, memory[which]);
                    memory[which] = memory[which] == 0 ? thread + 1 : memory[which];
                }
                case 'L' -> objects[which]++;
                case 'U' -> objects[which] = 0;
                case 'T' -> {
                    see(thread, objects[which]);
                    at[thread] += 4 * objects[which];
                    objects[which] = 1;
                }
                case 'W' -> {
                    objects[0] = 0;
                    phase[thread] = WAITING;
                    at[thread] -= 2;
                }
                case 'B' -> Arrays.setAll(phase, other -> phase[other] == 0 ? 0 : WOKEN);
                case 'P' -> objects[SEMAPHORE]--;
                case 'V' -> objects[SEMAPHORE]++;
                default -> {}
            }
            return objects[0] <= 1 && objects[1] <= 1 && objects[SEMAPHORE] >= 0;
        }

        private void see(int thread, int value) {
            seen[thread] = 16 * seen[thread] + value;
        }

        String outcome() {
            StringBuilder text = new StringBuilder();
            for (int thread = 0; thread < threads.size(); thread++) {
                if (at[thread] < threads.get(thread).length()) {
                    return STUCK;
                }
                text.append(Long.toHexString(seen[thread])).append(' ');
            }
            return text + "| " + memory[0] + " " + memory[1] + " " + memory[2];
        }

        @Override
        public String toString() {
            return Arrays.deepToString(new Object[] {at, phase, spurious, fences, seen, memory, objects, buffer});
        }
    }
}
