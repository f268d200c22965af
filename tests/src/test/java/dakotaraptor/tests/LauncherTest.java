package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** The launcher names methods for the JVM's compiler, which says nothing when one has been renamed. */
class LauncherTest {
    @Test
    void everyMethodThatItNamesExists() throws IOException, ClassNotFoundException {
        String launcher = Files.readString(Dakota.ROOT.resolve("target/dakota"));
        List<MatchResult> hints = Pattern.compile("([\\w.]+)::([\\w*]+)")
                .matcher(launcher)
                .results()
                .toList();
        assertThat(hints).isNotEmpty();
        for (MatchResult hint : hints) {
            assertThat(Class.forName("dakotaraptor." + hint.group(1)).getDeclaredMethods())
                    .as(hint.group())
                    .extracting(Method::getName)
                    .anyMatch(name -> name.matches(hint.group(2).replace("*", ".*")));
        }
    }
}
