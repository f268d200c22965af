package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assumptions.assumeThat;

import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The launcher and its flags, on hosts that are set up differently from ours. */
class LauncherTest {
    private static Result echoWith(String variable, String flags) {
        ProcessBuilder command = Dakota.command("exec", "echo", "hi");
        command.environment().put(variable, flags);
        return Child.run(command, new byte[0]);
    }

    /** The JVM's compiler says nothing when a method that a flag names has been renamed. */
    @Test
    void everyMethodThatTheFlagsNameExists() throws IOException, ClassNotFoundException {
        String flags = Files.readString(Dakota.ROOT.resolve("target/dakota.flags"));
        List<MatchResult> hints =
                Pattern.compile("([\\w.]+)::([\\w*]+)").matcher(flags).results().toList();
        assertThat(hints).isNotEmpty();
        for (MatchResult hint : hints) {
            assertThat(Class.forName(hint.group(1)).getDeclaredMethods())
                    .as(hint.group())
                    .extracting(Method::getName)
                    .anyMatch(name -> name.matches(hint.group(2).replace("*", ".*")));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "JAVA_TOOL_OPTIONS, -XX:+UseG1GC",
        "JAVA_TOOL_OPTIONS, -Xmx200m",
        "JDK_JAVA_OPTIONS, -XX:+UseParallelGC -XX:MaxHeapSize=240m",
        "_JAVA_OPTIONS, -Xmx200m",
        "DAKOTA_OPTS, -XX:+UseG1GC -Xmx200m"
    })
    void theUsersCollectorAndHeapSizeWin(String variable, String flags) {
        assertThat(echoWith(variable, flags).succeeded()).isEqualTo("hi\n");
    }

    @Test
    void aJvmThatCannotStartSaysSoOnStandardError() {
        Result result = echoWith("JAVA_TOOL_OPTIONS", "-Xms300m -Xmx200m");
        assertThat(result.status()).isNotZero();
        assertThat(result.out()).isEmpty();
        assertThat(result.err()).contains("heap size");
    }

    @Test
    void aCheckoutThatAsksForCrlfGetsItOnlyInTheLauncherForWindows(@TempDir Path copy) throws IOException {
        OutsideTool git = OutsideTool.require("git");
        Result files = git.run("-C", Dakota.ROOT, "grep", "--cached", "-I", "-l", "");
        assumeThat(files.status()).as("this is a git checkout").isZero();
        git.run("-C", Dakota.ROOT, "-c", "core.autocrlf=true", "checkout-index", "--all", "--prefix=" + copy + "/")
                .succeeded();
        for (String name : files.out().lines().toList()) {
            assertThat(Files.readString(copy.resolve(name)).contains("\r\n"))
                    .as("CRLF in %s", name)
                    .isEqualTo(name.endsWith(".cmd"));
        }
    }
}
