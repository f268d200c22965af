package dakotaraptor.vm.console;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class KeyboardTest {
    private final InputQueue guest = new InputQueue();
    private final RecordedControls controls = new RecordedControls();
    private final StringBuilder screen = new StringBuilder();
    private final Keyboard keyboard = new Keyboard(guest, controls, screen::append);

    private void type(String... packets) {
        for (String packet : packets) {
            keyboard.type(packet.getBytes(ISO_8859_1));
        }
    }

    @Test
    void ordinaryKeysReachTheGuestAsTyped() {
        type("ls\r\3\4\377");
        assertThat(Guest.drain(guest)).isEqualTo("ls\r\3\4\377");
        assertThat(guest.lastWasTyped()).isTrue();
        assertThat(screen).isEmpty();
    }

    @Test
    void keysPastTheLimitAreDroppedWithANoticeButCtrlCAndTheEscapesWork() {
        type("p".repeat(InputQueue.TYPED_LIMIT), "lost", "lost\3", "\3", "\1x");
        assertThat(screen).containsOnlyOnce("more is dropped");
        assertThat(controls.calls).containsExactly("quit");
        assertThat(guest.takeBreak()).isTrue();
        assertThat(Guest.drain(guest).substring(InputQueue.TYPED_LIMIT - 1)).isEqualTo("p\3");
    }

    @Test
    void ctrlAThenXQuitsEvenAcrossReads() {
        type("a\1", "x");
        assertThat(controls.calls).containsExactly("quit");
        assertThat(Guest.drain(guest)).isEqualTo("a");
    }

    @Test
    void ctrlAReachesTheGuestWhenDoubledOrNotAnEscape() {
        type("\1\1x\1e");
        assertThat(Guest.drain(guest)).isEqualTo("\1x\1e");
        assertThat(controls.calls).isEmpty();
    }

    @Test
    void helpListsTheEscapes() {
        type("\1h");
        assertThat(screen).contains("Ctrl-A x", "Ctrl-A c");
    }

    @Test
    void theMonitorTakesLinesUntilItIsLeft() {
        type("a\1cps\r\r\1cb");
        assertThat(controls.calls).containsExactly("monitor ps");
        assertThat(screen).contains("(monitor) ps\n<ps>\n(monitor) \n(monitor) ");
        assertThat(Guest.drain(guest)).isEqualTo("ab");
    }

    @Test
    void monitorLinesCanBeEditedAndIgnoreArrowKeys() {
        type("\1c\177junk\25regz\177\33[A\33OB\33[1;5Cs\r");
        assertThat(controls.calls).containsExactly("monitor regs");
    }

    @Test
    void aMonitorLineIsBounded() {
        type("\1c" + "y".repeat(10_000) + "\r");
        assertThat(controls.calls).containsExactly("monitor " + "y".repeat(Keyboard.MAX_LINE));
    }
}
