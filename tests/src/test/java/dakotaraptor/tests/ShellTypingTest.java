package dakotaraptor.tests;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.tests.Child.Transcript;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The shell as a person meets it. The keys go over telnet, which counts as typing. */
class ShellTypingTest {
    private static final String UP = "\033[A";
    private static final String DOWN = "\033OB";
    private static final String LEFT = "\033[D";
    private static final String RIGHT = "\033[1;5C";
    private static final String HOME = "\033[1~";
    private static final String END = "\033[F";
    private static final String DELETE = "\033[3~";
    private static final String BACKSPACE = "\177";

    private Child machine;
    private Socket socket;
    private Transcript screen;

    @BeforeEach
    void connect() throws IOException {
        machine = Dakota.start("run", "--telnet", 0);
        socket = new Socket(InetAddress.getLoopbackAddress(), machine.awaitPort("telnet"));
        screen = new Transcript(socket.getInputStream());
        screen.await(">> ");
    }

    @AfterEach
    void disconnect() throws IOException {
        machine.close();
        socket.close();
    }

    private static String ctrl(char letter) {
        return String.valueOf((char) (letter & 0x1f));
    }

    private void type(String keys) throws IOException {
        socket.getOutputStream().write(keys.getBytes(UTF_8));
    }

    /** Types a line, and returns what a terminal shows from there to the next prompt. */
    private String enter(String keys) throws IOException {
        type(keys + "\r\n");
        return awaitPrompt();
    }

    private String awaitPrompt() {
        String sent = new String(screen.await("\n>> ").getBytes(ISO_8859_1), UTF_8);
        StringBuilder shown = new StringBuilder();
        sent.substring(0, sent.length() - ">> ".length())
                .lines()
                .forEach(line -> shown.append(draw(line)).append('\n'));
        return shown.toString();
    }

    /** Plays a line's backspaces as a terminal would. An ideograph takes two cells. */
    private static String draw(String line) {
        StringBuilder cells = new StringBuilder();
        int column = 0;
        for (char c : line.toCharArray()) {
            if (c == '\b') {
                column--;
            } else {
                String drawn = Character.isIdeographic(c) ? c + "\0" : String.valueOf(c);
                cells.replace(column, column + drawn.length(), drawn);
                column += drawn.length();
            }
        }
        return cells.toString().replace("\0", "").stripTrailing();
    }

    @Test
    void theScreenShowsTheLineThatRuns() throws IOException {
        assertThat(enter("cho acx" + BACKSPACE + LEFT + "b" + HOME + "e" + END + "d"))
                .isEqualTo("echo abcd\nabcd\n");
        assertThat(enter("echo 線程é" + LEFT + BACKSPACE + LEFT + DELETE + RIGHT + "龍"))
                .isEqualTo("echo é龍\né龍\n");
        assertThat(enter("junk" + ctrl('U') + "echo a bad  " + ctrl('W') + "bcd" + LEFT + LEFT + ctrl('D') + ctrl('K')))
                .isEqualTo("echo a b\na b\n");
        assertThat(enter(BACKSPACE + LEFT + "echo \033[15~a\033")).isEqualTo("echo a\na\n");
    }

    @Test
    void historyRecallsLinesAndKeepsTheDraft() throws IOException {
        enter("echo the first");
        enter("echo two");
        enter("echo two");
        assertThat(enter(UP + UP + UP + DOWN + "!")).isEqualTo("echo two!\ntwo!\n");
        assertThat(enter("echo draft" + UP + DOWN + DOWN)).isEqualTo("echo draft\ndraft\n");
        assertThat(enter("history")).contains("1  echo the first\n    2  echo two\n    3  echo two!\n");
    }

    @Test
    void tabCompletesNames() throws IOException {
        assertThat(enter("hello\t")).startsWith("hello_world\nHello world");
        assertThat(enter("echo hel\tzz\t")).isEqualTo("echo hello_world zz\nhello_world zz\n");
        enter("echo text > \"it's a file\"");
        assertThat(enter("cat it\t 'it\t \"it\t")).endsWith("\ntext\ntext\ntext\n");

        type("ear\t\t");
        assertThat(awaitPrompt()).isEqualTo("early_exit\nearly_exit   early_exit2\n");
        assertThat(enter("2")).startsWith("early_exit2\ninto thread_a\n");
    }

    @Test
    void ctrlCStopsTheForegroundAlone() throws IOException {
        enter("infloop &");
        type("infloop | echo ready; echo skipped\r\n");
        screen.await("\nready\r\n");
        type(ctrl('C'));
        assertThat(awaitPrompt()).contains("exited with code -2").doesNotContain("skipped");

        type("wait\r\n");
        screen.await("wait\r\n");
        type(ctrl('C'));
        screen.await(">> ");

        type("poweroff" + ctrl('C'));
        assertThat(awaitPrompt()).isEqualTo("poweroff^C\n");
        assertThat(enter("ps")).containsOnlyOnce("infloop");
    }

    @Test
    void backspaceInAProgramErasesAllThatTheCharacterDrew() throws IOException {
        type("cat > f\r\na線程" + BACKSPACE + "\t" + BACKSPACE + "\033" + BACKSPACE + "b\r\n" + ctrl('D'));
        assertThat(awaitPrompt()).isEqualTo("cat > f\na線b\n");
        assertThat(enter("cat f")).isEqualTo("cat f\na線b\n");
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 16_390, 300_000})
    void ctrlCOvertakesAPasteAndDiscardsIt(int size) throws IOException {
        type("until_timeout infloop 100000 | echo 'beg'un\r\n");
        screen.await("begun");
        type("x".repeat(size) + "\1cps\r\n");
        screen.await("(monitor) ps");
        type("\1c" + ctrl('C'));
        assertThat(awaitPrompt()).contains("Ctrl-C ends");
        assertThat(enter("echo back")).isEqualTo("echo back\nback\n");
    }

    @Test
    void ctrlZAtThePromptGetsAHintAndKeepsTheLine() throws IOException {
        type("echo a" + ctrl('Z'));
        assertThat(awaitPrompt()).contains("Ctrl-Z", "background");
        assertThat(enter("b")).isEqualTo("echo ab\nab\n");
    }

    @Test
    void aProgramsInputIsEchoedAndCtrlDLeaves() throws IOException {
        type("cat > f\r\nonx" + BACKSPACE + "e\r\n" + ctrl('D'));
        assertThat(awaitPrompt()).isEqualTo("cat > f\none\n");
        assertThat(enter("cat f")).isEqualTo("cat f\none\n");
        assertThat(enter("exit")).contains("exit passed!", "Ctrl-D");
        type(ctrl('D'));
        machine.awaitExit().succeeded();
    }
}
