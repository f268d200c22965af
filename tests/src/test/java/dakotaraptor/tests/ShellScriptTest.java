package dakotaraptor.tests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The shell's language, and the forms in which a script may come. */
class ShellScriptTest {
    private static Result pipe(byte[] script) {
        return Child.run(Dakota.command("run", "--clock", "virtual"), script);
    }

    private static String transcript(String script) {
        Result result = pipe(script.getBytes(UTF_8));
        result.succeeded();
        return new String(result.outBytes(), UTF_8);
    }

    /** Runs the lines, and returns what each printed, with N for every PID. */
    private static List<String> outputs(String... lines) {
        String transcript = transcript(String.join("\n", lines)).replaceAll("Process \\d+", "Process N");
        return List.of(transcript.split("(?m)^>> .*\n?", -1)).subList(1, lines.length + 1);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "echo a b\n\necho é\n",
                "echo a b\r\n\r\necho é\r\n",
                "echo a b\r\recho é\r",
                "\ufeffecho a b\r\n\r\necho é",
                "echo\ta\tb\n\necho\té"
            })
    void aScriptRunsTheSameInEveryForm(String script) {
        assertThat(transcript(script)).isEqualTo(">> echo a b\na b\n>> \n>> echo é\né\n>> ");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '@', textBlock = """
            store_fault                         @ 245
            echo a; nothing; echo b             @ 127
            echo 'a                             @ 2
            echo a && store_fault               @ 245
            store_fault || echo a               @ 0
            store_fault && echo a               @ 0
            set +e; store_fault                 @ 0
            """, quoteCharacter = '"')
    void afterSetEAFailureEndsTheRunWithItsCode(String line, int status) {
        Result result = pipe(("set -e\n" + line + "\nhello_world\n").getBytes(UTF_8));
        assertThat(result.status()).isEqualTo(status);
        assertThat(result.out().contains("Hello")).isEqualTo(status == 0);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16", "x-UTF-16LE-BOM", "UTF-16LE", "UTF-16BE"})
    void utf16IsNamedAndNothingRuns(String charset) {
        Result result = pipe("hello_world\n".getBytes(Charset.forName(charset)));
        assertThat(result.out()).contains("UTF-16").doesNotContain("Hello");
        assertThat(result.status()).isEqualTo(2);
    }

    @Test
    void quotesAndBackslashesMakeWords() {
        assertThat(outputs("cmdline_args 'a  b' \"c\\\"|\\d\" e\\ f '' g'#'\"\t\"h # i", "./echo a#b"))
                .containsExactly("""
                        argc = 6
                        argv[0] = cmdline_args
                        argv[1] = a  b
                        argv[2] = c"|\\d
                        argv[3] = e f
                        argv[4] =\s
                        argv[5] = g#\th
                        """, "a#b\n");
    }

    @Test
    void pipesAndRedirectionsCarryTheOutput() {
        assertThat(outputs(
                        "echo one>f;echo two >> f; echo new >> g",
                        "<f cat|cat|cat > h; cat h g",
                        "echo short > f; cat f",
                        "cat absent 2> f || cat f",
                        "huge_write > f; cat testf | cat > copy; ls -l copy",
                        "echo x" + " | cat".repeat(15),
                        "history | count_lines",
                        "echo echo nested > f; user_shell f | count_lines"))
                .containsExactly(
                        "",
                        "one\ntwo\nnew\n",
                        "short\n",
                        "Shell: Process N (cat) exited with code 1\ncat: absent: no such file\n",
                        " 1048576 copy\n",
                        "x\n",
                        "7\n",
                        "3\n");
    }

    @Test
    void oneStreamJoinsAnotherInTheOrderWritten() {
        String failed = "Shell: Process N (cat) exited with code 1\n";
        assertThat(outputs(
                        "cat absent 2>&1 | count_lines",
                        "cat absent > f 2>&1; cat f",
                        "cat absent 2>&1 1> f; cat f",
                        "echo a 2> f >&2; cat f",
                        "echo a 2>&3",
                        "echo a2>f; cat f"))
                .containsExactly(
                        "1\n" + failed,
                        failed + "cat: absent: no such file\n",
                        "cat: absent: no such file\n" + failed,
                        "a\n",
                        "Shell: 1 or 2 must follow >&\n",
                        "a2\n");
    }

    @Test
    void habitsFromOtherShellsWorkOrGetAHint() {
        List<String> outputs = outputs("ls", "ls .", "ls /", "ls ./cat", "clear; echo", "cd /tmp", "quit");
        assertThat(outputs.subList(1, 3)).containsOnly(outputs.get(0));
        assertThat(outputs.subList(3, 7))
                .containsExactly(
                        "cat\n",
                        "\033[H\033[2J\n",
                        "Shell: cd: the disk has one directory, and ls lists it\n",
                        "Shell: quit: to leave, press Ctrl-D or type poweroff\n");
    }

    @Test
    void killKnowsTheUsualSignals() {
        assertThat(transcript("infloop &\nkill -0 2 && kill -9 2\nwait\ninfloop &\nkill -TERM 2\nwait"))
                .containsSubsequence("SIGKILL=9", "code -9", "SIGTERM=15", "code -15");
    }

    @Test
    void aWriterStopsWhenItsReaderHasGone() {
        assertThat(transcript("huge_write\ncat testf | hello_world\necho done")).contains("no reader", "\ndone\n");
    }

    @Test
    void conditionsFollowTheExitCode() {
        assertThat(outputs("echo a && echo b || echo c", "absent && echo b || echo c"))
                .containsExactly("a\nb\n", "Shell: absent: no such program (ls lists them)\nc\n");
    }

    @Test
    void theBackgroundRunsBesideTheShellAndLeavesItTheInput() {
        assertThat(transcript("infloop &\ncount_lines > f &\nkill 2\nwait\ncat f\n"))
                .contains(
                        "Process 2 (infloop) runs in the background",
                        "Process 2 (infloop) exited with code -2",
                        "(count_lines) exited with code 0")
                .endsWith(">> cat f\n0\n>> ");
    }

    @Test
    void aLineWithAMistakeRunsNoneOfItsCommands() {
        List<String> outputs = outputs(
                "echo a; echo 'b",
                "echo a | | cat",
                "echo a |",
                "echo a >",
                "echo a > f > g",
                "echo a &&",
                "echo a && echo b &",
                "echo a; echo" + " w".repeat(128),
                "echo a" + " | cat".repeat(16),
                "echo " + "a".repeat(2044));
        assertThat(outputs)
                .containsExactly(
                        "Shell: a quote is not closed\n",
                        "Shell: a command is missing beside | & ; < or >\n",
                        "Shell: a command is missing beside | & ; < or >\n",
                        "Shell: a file name must follow < or >\n",
                        "Shell: a command redirects the same stream twice\n",
                        "Shell: a command must follow && or ||\n",
                        "Shell: & cannot follow && or ||\n",
                        "Shell: a pipeline has at most 128 words\n",
                        "Shell: a pipeline has at most 16 commands\n",
                        "Shell: a line has at most 2048 bytes, so this one was not run\n");
    }

    @Test
    void theLongestLineWithTheMostWordsRuns() {
        String arguments = "w ".repeat(126) + "a".repeat(2048 - "echo ".length() - 2 * 126);
        assertThat(outputs("echo " + arguments)).containsExactly(arguments + "\n");
    }

    @Test
    void aCommandThatCannotStartSaysWhyAndLosesNothing() {
        assertThat(transcript("echo kept > f\nabsent > f\ncat f\nf\ncat < absent\necho > " + "n".repeat(28)))
                .containsSubsequence(
                        "absent: no such program",
                        "\nkept\n",
                        "f: not a program",
                        "absent: no such file",
                        "at most 27 bytes");
    }

    @Test
    void aProgramReadsTheRestOfTheScript() {
        assertThat(transcript("count_lines\none\ntwo\n")).isEqualTo(">> count_lines\n2\n>> ");
    }
}
