package dakotaraptor.vm.console;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One connection's pipeline, without a socket, so that the test decides where packets end. */
class TelnetProtocolTest {
    static final String IAC = "\377";
    static final String WILL = IAC + "\373";
    static final String WONT = IAC + "\374";
    static final String DO = IAC + "\375";
    static final String DONT = IAC + "\376";
    static final String OFFER = WILL + "\1" + WILL + "\3";

    private final InputQueue input = new InputQueue();
    private final Scrollback scrollback = new Scrollback();
    private final RecordedControls controls = new RecordedControls();
    private final EmbeddedChannel channel = new EmbeddedChannel(false, false);
    private final TelnetClient client = new TelnetClient(channel, scrollback, input, controls);

    @BeforeEach
    void connect() throws Exception {
        channel.pipeline().addLast(new BrowserGuard(), new TelnetDecoder(), client);
        channel.register();
        assertThat(received()).as("the server speaks first").isEqualTo(OFFER);
    }

    private void send(String packet) {
        channel.writeInbound(Unpooled.copiedBuffer(packet, ISO_8859_1));
    }

    private void sendByteByByte(String text) {
        for (int i = 0; i < text.length() && channel.isOpen(); i++) {
            send(text.substring(i, i + 1));
        }
    }

    private String received() {
        StringBuilder text = new StringBuilder();
        for (ByteBuf packet = channel.readOutbound(); packet != null; packet = channel.readOutbound()) {
            text.append(packet.toString(ISO_8859_1));
            packet.release();
        }
        return text.toString();
    }

    private void guestPrints(String text) {
        scrollback.append(text.getBytes(ISO_8859_1), text.length());
        client.catchUp();
    }

    @ParameterizedTest
    @ValueSource(strings = {"\r\0", "\r\n", "\n", "\r", "\r\377\361\n"})
    void everySpellingOfEnterIsOneEnterWhereverPacketsEnd(String enter) {
        String typed = "a" + enter + enter + "b";
        send(typed);
        sendByteByByte(typed);
        assertThat(Guest.drain(input)).isEqualTo("a\r\rba\r\rb");
    }

    @Test
    void lineFeedsGetOneCarriageReturn() {
        guestPrints("a\nb\r\nc\r");
        guestPrints("\n\n");
        assertThat(received()).isEqualTo("a\r\nb\r\nc\r\n\r\n");
    }

    @Test
    void theByteFfIsDoubledInBothDirections() {
        sendByteByByte("a" + IAC + IAC + "b");
        guestPrints("c\377d");
        assertThat(Guest.drain(input)).isEqualTo("a\377b");
        assertThat(received()).isEqualTo("c" + IAC + IAC + "d");
    }

    @Test
    void optionTalkAndWindowResizesNeverReachTheGuest() {
        String resizeTo255By240 = IAC + "\372\37\0" + IAC + IAC + "\0\360" + IAC + "\360";
        String talk = "a" + WILL + "\37" + resizeTo255By240 + "b" + DONT + "\r" + IAC + "\361c";
        send(talk);
        sendByteByByte(talk);
        assertThat(Guest.drain(input)).isEqualTo("abcabc");
    }

    @Test
    void acknowledgementsAndRefusalsGetNoAnswer() {
        send(DO + "\1" + DO + "\3" + WONT + "\37" + DONT + "\30");
        assertThat(received()).isEmpty();
    }

    @Test
    void unknownOptionsAreRefusedAndKnownOnesAccepted() {
        send(WILL + "\42" + DO + "\5" + WILL + "\1" + WILL + "\3" + DO + "\0");
        assertThat(received()).isEqualTo(DONT + "\42" + WONT + "\5" + DONT + "\1" + DO + "\3" + WILL + "\0");
    }

    @Test
    void aClientThatArguesForeverIsLeftTalkingAlone() {
        send((DO + "\5" + DONT + "\1" + DO + "\1").repeat(100));
        assertThat(received()).hasSize(2 * 3 * TelnetDecoder.MAX_ANSWERS);
    }

    @Test
    void interruptIsCtrlCAndItsTimingMarkIsAlwaysAnswered() {
        send((IAC + "\364" + DO + "\6").repeat(20));
        assertThat(Guest.drain(input)).isEqualTo("\3".repeat(20));
        assertThat(received()).isEqualTo((WONT + "\6").repeat(20));
    }

    @ParameterizedTest
    @ValueSource(strings = {"POST / HTTP/1.1", "GET /x HTTP/1.1", "OPTIONS * HTTP/1.1", "\26\3\1\2"})
    void aWebRequestIsDroppedBeforeTheGuestSeesAnyOfIt(String opening) {
        sendByteByByte(opening + "\r\n\r\nrm notes\n");
        assertThat(channel.isOpen()).isFalse();
        assertThat(Guest.drain(input)).isEmpty();
    }

    @Test
    void textThatOnlyBeginsLikeAWebRequestIsKept() {
        sendByteByByte("POSTER POST /");
        assertThat(Guest.drain(input)).isEqualTo("POSTER POST /");
    }

    @Test
    void aPasteThatTheGuestDoesNotReadLeavesTheSocketRead() {
        send("p".repeat(2 * InputQueue.LIMIT));
        assertThat(channel.config().isAutoRead()).isTrue();
        assertThat(Guest.drain(input)).hasSize(2 * InputQueue.LIMIT);
    }

    @Test
    void aLoneCarriageReturnIsFollowedByNul() {
        guestPrints("a\rb\r");
        guestPrints("\r\n\r");
        client.leave();
        assertThat(received()).isEqualTo("a\r\0b\r\0\r\n\r\0");
    }

    @Test
    void binaryChangesNoLineEndsInTheDirectionAgreed() {
        String bytes = "a\nb\r\0c\r\nd\re";
        send(DO + "\0" + bytes);
        guestPrints(bytes + "\377");
        assertThat(received()).isEqualTo(WILL + "\0" + bytes + IAC + IAC);
        assertThat(Guest.drain(input)).isEqualTo("a\rb\rc\rd\re");

        send(DONT + "\0" + WILL + "\0" + bytes);
        guestPrints("\n");
        assertThat(received()).isEqualTo(WONT + "\0" + DO + "\0\r\n");
        assertThat(Guest.drain(input)).isEqualTo(bytes);
    }

    @Test
    void theMonitorAnswersThisClientAndTheGuestSeesNothing() {
        send("\1cps\r\0");
        assertThat(received()).endsWith("(monitor) ps\r\n<ps>\r\n(monitor) ");
        assertThat(Guest.drain(input)).isEmpty();
    }
}
