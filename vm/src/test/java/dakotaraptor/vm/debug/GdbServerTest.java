package dakotaraptor.vm.debug;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.board.Guests;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The protocol, packet by packet, on a guest that counts in memory under a very busy timer. */
@Timeout(60)
class GdbServerTest {
    private static final String GUEST = """
                j start                 # 0x80200000
            loop:
                addi s1, s1, 1          # 0x80200004
                sd s1, 0(s0)            # 0x80200008
                ld t2, 8(s0)            # 0x8020000c
                j loop                  # 0x80200010
            handler:
                addi s2, s2, 1
                csrr t0, time
                addi t0, t0, 2
                csrw stimecmp, t0
                sret
            start:
                li s0, 0x80300000
                la t0, handler
                csrw stvec, t0
                li t0, 0x20
                csrw sie, t0
                csrw stimecmp, zero
                csrsi sstatus, 2
                j loop
            """;

    private final Machine machine = Guests.own(Guests.board(), GUEST);
    private GdbServer server;
    private CompletableFuture<Halt> halt;
    private Socket gdb;

    @BeforeEach
    void start() throws IOException {
        server = GdbServer.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        server.serve(machine, new BareMachine(machine.hart(), line -> "you said " + line));
        halt = CompletableFuture.supplyAsync(machine::run, task -> new Thread(task).start());
        gdb = connect();
    }

    @AfterEach
    void stop() throws IOException {
        machine.stop(new Halt.TimedOut());
        halt.join();
        gdb.close();
        server.close();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ' ',
            value = {
                "? T05thread:1;",
                "p20 0000208000000000",
                "p1041 0100000000000000",
                "p41 E16",
                "m803fffff,8 00",
                "m10000000,1 E0e",
                "M803fffff,2:0102 E0e",
                "M80300000,2:01 E16",
                "mnonsense E16",
                "Hg7 E16",
                "Z9,0,0 ''",
                "qNoSuchThing ''",
                "qXfer:features:read:/etc/passwd:0,100 E00"
            })
    void answers(String packet, String reply) throws IOException {
        assertThat(ask(packet)).isEqualTo(reply);
    }

    @Test
    void aStepPassesOverInterrupts() throws IOException {
        runTo("80200004");
        for (int step = 1; step <= 100; step++) {
            assertThat(ask("vCont;s:1")).isEqualTo("T05thread:1;");
            assertThat(register(Registers.PC)).isEqualTo(0x8020_0004L + 4 * (step % 4));
        }
        assertThat(register(9)).as("rounds").isEqualTo(25);
        assertThat(register(18)).as("interrupts").isGreaterThan(5);
    }

    @Test
    void aRangeIsSteppedAsOne() throws IOException {
        runTo("80200004");

        assertThat(ask("vCont;r80200004,80200010:1")).startsWith("T05");
        assertThat(register(Registers.PC)).isEqualTo(0x8020_0010L);
    }

    @ParameterizedTest
    @CsvSource({
        "'2,80300004,8', watch:80300004, 8",
        "'3,80300004,8', rwatch:80300008, 12",
        "'4,8030000f,1', awatch:8030000f, 12"
    })
    void aWatchpointStopsBeforeTheAccess(String watchpoint, String reason, int offset) throws IOException {
        assertThat(ask("Z" + watchpoint)).isEqualTo("OK");

        assertThat(ask("c")).isEqualTo("T05thread:1;" + reason + ";");
        assertThat(register(Registers.PC)).isEqualTo(0x8020_0000L + offset);
    }

    @Test
    void codeThatGdbWritesIsWhatRuns() throws IOException {
        runTo("80200008");
        assertThat(ask("M80200004,4:9304a002")).as("li s1, 42").isEqualTo("OK");
        assertThat(ask("P20=0400208000000000")).isEqualTo("OK");

        runTo("8020000c");

        assertThat(ask("m80300000,1")).isEqualTo("2a");
    }

    @Test
    void ctrlCStopsAndKillEnds() throws IOException {
        send("c");
        write("\u0003");
        assertThat(reply()).isEqualTo("T02thread:1;");

        send("k");

        assertThat(halt.join()).isEqualTo(new Halt.Quit());
    }

    @Test
    void theMonitorAnswersThroughGdb() throws IOException {
        assertThat(ask("qRcmd," + Hex.ofText("hi"))).isEqualTo("O" + Hex.ofText("you said hi\n"));
        assertThat(reply()).isEqualTo("OK");
    }

    @Test
    void oneGdbAtATimeAndAnotherAfterIt() throws IOException {
        Socket first = gdb;
        runTo("80200004");
        try (first;
                Socket second = connect()) {
            gdb = second;
            send("?");
            assertThat(second.getInputStream().readAllBytes()).containsExactly('+');
            gdb = first;
            assertThat(ask("D")).isEqualTo("OK");
        }
        gdb = connect();

        assertThat(ask("?")).isEqualTo("T05thread:1;");
    }

    @Test
    void neitherAPortCheckNorAWebPageReleasesTheMachine() throws IOException {
        connect().close();
        try (Socket browser = gdb) {
            write("POST / HTTP/1.1\r\n\r\n$k#6b");
            assertThat(browser.getInputStream().read()).isEqualTo(-1);
        }
        gdb = connect();

        assertThat(register(Registers.PC)).isEqualTo(0x8020_0000L);
    }

    @Test
    void aDamagedPacketIsAskedForAgain() throws IOException {
        write("$k#00");

        assertThat(gdb.getInputStream().read()).isEqualTo('-');
        assertThat(ask("qC")).isEqualTo("QC1");
    }

    @Test
    void aReplyThatGdbAsksForAgainIsSentAgain() throws IOException {
        assertThat(ask("qC")).isEqualTo("QC1");
        write("--");
        assertThat(reply()).isEqualTo("QC1");
        assertThat(reply()).isEqualTo("QC1");

        assertThat(ask("QStartNoAckMode")).isEqualTo("OK");
        write("-");
        assertThat(reply()).as("the last reply to be acknowledged").isEqualTo("OK");
        write("+-");
        assertThat(ask("?")).isEqualTo("T05thread:1;");
    }

    @Test
    void everyMalformedCommandGetsAReply() throws IOException {
        String[] commands = {
            "m", "M", "p", "P", "G", "H", "Hg", "T", "Z", "z", "qXfer:threads:read::", "qSymbol:", "q", "v"
        };
        String[] pieces = {",", ":", ";", "=", "-1", "0", "1", "ffffffffffffffff", "80300000", "7fffffff", "zz"};
        Random random = new Random(1);
        for (int round = 0; round < 3000; round++) {
            StringBuilder packet = new StringBuilder(commands[random.nextInt(commands.length)]);
            for (int i = random.nextInt(6); i > 0; i--) {
                packet.append(pieces[random.nextInt(pieces.length)]);
            }
            assertThat(ask(packet.toString())).hasSizeLessThanOrEqualTo(PacketCodec.MAX_PACKET);
        }
        assertThat(halt).isNotDone();
    }

    private Socket connect() throws IOException {
        Socket socket =
                new Socket(server.address().getAddress(), server.address().getPort());
        socket.setSoTimeout(30_000);
        return socket;
    }

    private void runTo(String address) throws IOException {
        assertThat(ask("Z0," + address + ",4")).isEqualTo("OK");
        assertThat(ask("vCont;c")).isEqualTo("T05thread:1;swbreak:;");
        assertThat(ask("z0," + address + ",4")).isEqualTo("OK");
    }

    private long register(int number) throws IOException {
        return Hex.register(ask("p" + Integer.toHexString(number)));
    }

    private String ask(String packet) throws IOException {
        send(packet);
        return reply();
    }

    private void send(String packet) throws IOException {
        write("$" + packet + "#" + Hex.ofByte(packet.chars().sum()));
    }

    private void write(String text) throws IOException {
        gdb.getOutputStream().write(text.getBytes(StandardCharsets.ISO_8859_1));
    }

    private String reply() throws IOException {
        StringBuilder text = new StringBuilder();
        for (int c = gdb.getInputStream().read();
                c != '#';
                c = gdb.getInputStream().read()) {
            assertThat(c).as("the connection is open").isNotNegative();
            text.append((char) c);
        }
        String payload = text.substring(text.indexOf("$") + 1);
        assertThat(gdb.getInputStream().readNBytes(2))
                .asString(StandardCharsets.US_ASCII)
                .isEqualTo(Hex.ofByte(payload.chars().sum()));
        return payload;
    }
}
