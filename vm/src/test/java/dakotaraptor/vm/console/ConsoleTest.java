package dakotaraptor.vm.console;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.device.SerialLine;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ConsoleTest {
    private static final String EVERY_BYTE =
            IntStream.range(0, 256).mapToObj(Character::toString).collect(Collectors.joining());

    private final RecordedControls controls = new RecordedControls();
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    private Console piped(String input, OutputStream output) {
        return new Console(null, new ByteArrayInputStream(input.getBytes(ISO_8859_1)), output, System.err, controls);
    }

    @Test
    void pipedInputArrivesUnchangedWithoutEscapesAndThenEnds() {
        String script = (EVERY_BYTE + "\1x\1c\r\n").repeat(2000);
        try (Console console = piped(script, out)) {
            Guest guest = new Guest(console);
            console.start();
            assertThat(guest.read(script.length())).isEqualTo(script);
            assertThat(guest.next()).isEqualTo(SerialLine.ENDED);
            assertThat(console.isScripted()).isTrue();
            assertThat(console.isTyped()).isFalse();
            assertThat(controls.calls).isEmpty();
        }
    }

    @Test
    void outputIsTheGuestsBytesAndClosingDeliversTheRest() {
        try (Console console = piped("", out)) {
            new Guest(console).print(EVERY_BYTE.repeat(100));
            console.send('!');
        }
        assertThat(out.toString(ISO_8859_1)).isEqualTo(EVERY_BYTE.repeat(100) + "!");
    }

    @Test
    void aClosedOutputIsReportedOnce() {
        OutputStream closed = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                throw new IOException("Broken pipe");
            }
        };
        try (Console console = piped("", closed)) {
            Guest guest = new Guest(console);
            guest.print("one");
            guest.print("two");
        }
        assertThat(controls.calls).containsExactly("failed Broken pipe");
    }
}
