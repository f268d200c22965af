package dakotaraptor.explore.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Collections;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class TokensTest {
    private static final byte[] ELF = {1, 2, 3};
    private static final List<String> ARGV = List.of("adder", "2", "2");
    private static final Tokens TOKENS = new Tokens("1.0", ELF, ARGV);
    private static final String TOKEN =
            TOKENS.write(new Schedule(List.of(new Switch(1, 200, 70_000, 2)), List.of(0x10000L)));

    @Provide
    Arbitrary<Schedule> schedules() {
        Arbitrary<Integer> any = Arbitraries.integers().between(0, Integer.MAX_VALUE - 1);
        Arbitrary<Integer> sites = Arbitraries.integers().between(0, Switch.SITES - 1);
        Arbitrary<Switch> switches = Combinators.combine(any, sites, any, any).as(Switch::new);
        Arbitrary<Long> addresses = Arbitraries.longs().greaterOrEqual(0);
        return Combinators.combine(
                        switches.list().ofMaxSize(20), addresses.list().ofMaxSize(Schedule.MOST_UNWATCHED))
                .as(Schedule::new);
    }

    @Property(tries = 200, seed = "1")
    void aTokenIsOneShellWordThatGivesItsScheduleBack(@ForAll("schedules") Schedule schedule) throws BadTokenException {
        String token = TOKENS.write(schedule);
        assertThat(token).matches("[a-z][\\w.-]+");
        assertThat(TOKENS.read(token)).isEqualTo(schedule);
    }

    @Test
    void theLongestTokenFitsInOneArgument() throws BadTokenException {
        Switch far = new Switch(100_000, Switch.SITES - 1, 1_000_000_000, 100_000);
        Schedule longest = new Schedule(Collections.nCopies(Schedule.MOST_SWITCHES, far), List.of());
        assertThat(TOKENS.write(longest)).hasSizeLessThan(128 * 1024);
        assertThat(TOKENS.read(TOKENS.write(longest))).isEqualTo(longest);
    }

    @Test
    void aTokenForSomethingElseIsRefusedWithTheReason() {
        assertRefused(new Tokens("1.1", ELF, ARGV), TOKEN, "another version");
        assertRefused(TOKENS, TOKEN.replace("s2.", "s1."), "another version");
        assertRefused(new Tokens("1.0", new byte[] {1, 2, 4}, ARGV), TOKEN, "another program");
        assertRefused(new Tokens("1.0", ELF, List.of("adder", "22")), TOKEN, "other arguments");
        assertRefused(TOKENS, "42", "not a schedule token");
        assertRefused(TOKENS, "", "not a schedule token");
    }

    @Test
    void aTokenThatIsCutShortOrMistypedIsRefused() {
        for (int at = "s2.".length(); at < TOKEN.length() - 1; at++) {
            assertRefused(TOKENS, TOKEN.substring(0, at), "damaged");
            char other = TOKEN.charAt(at) == 'A' ? 'B' : 'A';
            assertRefused(TOKENS, TOKEN.substring(0, at) + other + TOKEN.substring(at + 1), "damaged");
        }
        assertRefused(TOKENS, TOKEN + "!", "damaged");
    }

    @Test
    void aWellSealedTokenWithImpossibleContentsIsRefused() {
        Schedule noSuchQuestion = new Schedule(List.of(new Switch(0, 0, 1, 1, Integer.MAX_VALUE)), List.of());
        Schedule tooLong =
                new Schedule(Collections.nCopies(Schedule.MOST_SWITCHES + 1, new Switch(0, 0, 1, 1)), List.of());
        assertRefused(TOKENS, TOKENS.write(noSuchQuestion), "damaged");
        assertRefused(TOKENS, TOKENS.write(tooLong), "damaged");
    }

    private static void assertRefused(Tokens tokens, String token, String reason) {
        assertThatThrownBy(() -> tokens.read(token))
                .isInstanceOf(BadTokenException.class)
                .hasMessageContaining(reason);
    }
}
