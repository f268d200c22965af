package dakotaraptor.vm.console;

import static dakotaraptor.vm.console.TelnetProtocolTest.OFFER;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dakotaraptor.vm.device.SerialLine;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The server on a real loopback socket, behind a console whose standard input is empty. */
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TelnetServerTest {
    private final Console console = newConsole();
    private final Guest guest = new Guest(console);
    private final List<Socket> sockets = new ArrayList<>();
    private InetSocketAddress address;
    private boolean closed;

    private static Console newConsole() {
        return new Console(
                null,
                InputStream.nullInputStream(),
                OutputStream.nullOutputStream(),
                System.err,
                new RecordedControls());
    }

    @BeforeEach
    void listen() throws IOException {
        address = console.listen(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        console.start();
    }

    @AfterEach
    void hangUp() throws IOException {
        for (Socket socket : sockets) {
            socket.close();
        }
        if (!closed) {
            console.close();
        }
    }

    private Socket dial() throws IOException {
        Socket socket = new Socket(address.getAddress(), address.getPort());
        sockets.add(socket);
        return socket;
    }

    private Socket join() throws IOException {
        Socket socket = dial();
        expect(socket, OFFER);
        return socket;
    }

    private static void send(Socket socket, String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(ISO_8859_1));
    }

    private static void expect(Socket socket, String text) throws IOException {
        assertThat(new String(socket.getInputStream().readNBytes(text.length()), ISO_8859_1))
                .isEqualTo(text);
    }

    private static String rest(Socket socket) throws IOException {
        return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
    }

    @Test
    void severalClientsShareTheLineAndOutliveStandardInput() throws IOException {
        Socket first = join();
        Socket second = join();
        send(first, "a");
        assertThat(guest.read(1)).isEqualTo("a");
        guest.print("one\n");
        expect(first, "one\r\n");
        first.close();
        send(second, "b");
        assertThat(guest.read(1)).isEqualTo("b");
        guest.print("two\n");
        expect(second, "one\r\ntwo\r\n");
        assertThat(console.poll()).isEqualTo(SerialLine.NOTHING);
        assertThat(console.isTyped()).isTrue();
        assertThat(console.isScripted()).isFalse();
    }

    @Test
    void aSynchNeverReachesTheGuest() throws IOException {
        Socket socket = join();
        send(socket, "a");
        socket.sendUrgentData(TelnetDecoder.IAC);
        send(socket, "\362b");
        assertThat(guest.read(2)).isEqualTo("ab");
    }

    @Test
    void aLateClientGetsTheRecentOutputFromTheStartOfALine() throws IOException {
        guest.print("old\n" + "123456789\n".repeat(5000) + ">> ");
        expect(join(), "123456789\r\n".repeat((Scrollback.RECENT - 3) / 10) + ">> ");
    }

    @Test
    void aLongPasteArrivesWhole() throws Exception {
        String paste = "0123456789abcde\r".repeat(100_000);
        Socket socket = join();
        FutureTask<Boolean> sender = new FutureTask<>(() -> {
            send(socket, paste);
            return true;
        });
        new Thread(sender).start();
        assertThat(guest.read(paste.length())).isEqualTo(paste);
        assertThat(sender.get()).isTrue();
    }

    @Test
    void aClientThatStopsReadingMissesOutputAndHoldsNobodyUp() throws IOException {
        Socket stalled = join();
        Socket attentive = join();
        String block = "x".repeat(Scrollback.CAPACITY / 2);
        int blocks = 64;
        for (int i = 0; i < blocks; i++) {
            guest.print(block);
            expect(attentive, block);
        }
        guest.print("!");
        InputStream late = new BufferedInputStream(stalled.getInputStream());
        StringBuilder seen = new StringBuilder();
        for (int value = late.read(); value != '!' && value >= 0; value = late.read()) {
            seen.append((char) value);
        }
        assertThat(seen.length()).isLessThan(blocks * block.length() / 2);
        assertThat(seen.indexOf("[telnet: skipped ")).isPositive();
    }

    @Test
    void aClientThatHasFinishedSendingStillGetsItsAnswer() throws IOException {
        Socket socket = join();
        send(socket, "ls\n");
        socket.shutdownOutput();
        assertThat(guest.read(3)).isEqualTo("ls\r");
        guest.print("cat\n");
        expect(socket, "cat\r\n");
    }

    @Test
    void aWebRequestIsDroppedAndTheNextClientIsServed() throws IOException {
        Socket browser = join();
        send(browser, "POST / HTTP/1.1\r\nHost: localhost\r\n\r\npoweroff\n");
        assertThat(rest(browser)).isEmpty();
        send(join(), "k");
        assertThat(guest.read(1)).isEqualTo("k");
    }

    @Test
    void oneClientTooManyIsToldSo() throws IOException {
        for (int i = 0; i < TelnetClients.MAX_CLIENTS; i++) {
            join();
        }
        assertThat(rest(dial())).isEqualTo("telnet: no room for another client\r\n");
    }

    @Test
    void clientsThatCameAndWentTakeNoRoom() throws IOException {
        for (int i = 0; i < 3 * TelnetClients.MAX_CLIENTS; i++) {
            join().close();
        }
        send(join(), "k");
        assertThat(guest.read(1)).isEqualTo("k");
    }

    @Test
    void closingDeliversTheLastOutputAndFreesThePort() throws IOException {
        Socket socket = join();
        guest.print("bye\n");
        console.close();
        closed = true;
        assertThat(rest(socket)).isEqualTo("bye\r\n");
        try (Console next = newConsole()) {
            assertThat(next.listen(address)).isEqualTo(address);
        }
    }

    @Test
    void aBusyPortIsAnErrorAtOnce() {
        assertThatThrownBy(() -> newConsole().listen(address)).isInstanceOf(BindException.class);
    }
}
