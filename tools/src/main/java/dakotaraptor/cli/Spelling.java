package dakotaraptor.cli;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;

/** Guesses which name a person meant to type. */
final class Spelling {
    private Spelling() {}

    /** Ends a message with "; did you mean NAME?", or with nothing if no name is within a slip for every 4 letters. */
    static String hint(String typed, Collection<?> names) {
        Optional<String> nearest =
                names.stream().map(String::valueOf).min(Comparator.comparingInt(name -> slips(typed, name)));
        return nearest.filter(name -> slips(typed, name) <= Math.max(1, typed.length() / 4))
                .map(name -> "; did you mean " + name + "?")
                .orElse("");
    }

    /** How many letters must be added, dropped, changed or swapped with their neighbour. Case does not count. */
    private static int slips(String typed, String name) {
        char[] a = typed.toLowerCase(Locale.ROOT).toCharArray();
        char[] b = name.toLowerCase(Locale.ROOT).toCharArray();
        int[][] cost = new int[a.length + 1][b.length + 1];
        for (int i = 0; i <= a.length; i++) {
            for (int j = 0; j <= b.length; j++) {
                if (i == 0 || j == 0) {
                    cost[i][j] = i + j;
                    continue;
                }
                int changed = cost[i - 1][j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1);
                cost[i][j] = Math.min(changed, Math.min(cost[i - 1][j], cost[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                    cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
                }
            }
        }
        return cost[a.length][b.length];
    }
}
