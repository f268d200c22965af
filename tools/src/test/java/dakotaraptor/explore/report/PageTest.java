package dakotaraptor.explore.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class PageTest {
    @Test
    void anyLineFitsAndLosesOnlySpaces() {
        Random random = new Random(1);
        String[] pieces = {
            " ", "      ", ", ", ": ", "x", "pthread_mutex_lock(&forks[2])", "\u7ebf\u7a0b", "\ud83e\udd96"
        };
        for (int round = 0; round < 2000; round++) {
            int width = 20 + random.nextInt(60);
            StringBuilder line = new StringBuilder();
            random.ints(random.nextInt(60), 0, pieces.length).forEach(piece -> line.append(pieces[piece]));
            String text = new Page(width).line(line.toString()).toString();
            assertThat(text).isEqualToIgnoringWhitespace(line);
            assertThat(text.lines())
                    .allSatisfy(part -> assertThat(Page.widthOf(part)).isLessThanOrEqualTo(width));
        }
    }

    @Test
    void aGuestCannotSteerTheTerminal() {
        assertThat(new Page(80).line("a\u001b[2Jb")).hasToString("a?[2Jb\n");
    }
}
