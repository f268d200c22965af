package dakotaraptor.vm.device;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class UartTest {
    private static final int DATA = 0;
    private static final int IER = 1;
    private static final int IIR = 2;
    private static final int FCR = 2;
    private static final int LCR = 3;
    private static final int MCR = 4;
    private static final int LSR = 5;
    private static final int MSR = 6;

    private final FakeLine line = FakeLine.terminal();
    private final Wire wire = new Wire();
    private final Uart uart = new Uart(line, wire);

    @Test
    void transmitterEmptyIsRaisedOnceAndClearedByReadingTheIdentity() {
        uart.write(IER, 1, 2);
        assertThat(wire.high).isTrue();
        assertThat(uart.read(IIR, 1)).isEqualTo(2);
        assertThat(wire.high).isFalse();
        uart.write(IER, 1, 2);
        assertThat(uart.read(IIR, 1)).isEqualTo(1);

        uart.write(DATA, 1, 'x');

        assertThat(wire.high).isTrue();
        assertThat(line.output()).isEqualTo("x");
    }

    @Test
    void aHandlerThatNeverAcknowledgesIsNotInterruptedForEver() {
        uart.write(IER, 1, 2);
        wire.high = false; // As a claim leaves the PLIC.

        uart.write(IER, 1, 2);
        for (int register : new int[] {LCR, MCR, LSR, MSR}) {
            uart.write(register, 1, uart.read(register, 1));
        }

        assertThat(wire.high).as("asked again").isFalse();
        assertThat(uart.read(IIR, 1)).isEqualTo(2);
    }

    @Test
    void theFifoHoldsSixteenBytesAndLeavesTheRestWithTheHost() {
        uart.write(FCR, 1, 0xc1);
        uart.write(IER, 1, 3);
        line.type("0123456789abcdefg");
        receiveAll();
        assertThat(uart.read(IIR, 1)).isEqualTo(0xc4);
        assertThat(drain()).isEqualTo("0123456789abcdef");
        receiveAll();
        assertThat(uart.read(IIR, 1)).as("a timeout").isEqualTo(0xcc);
        assertThat(drain()).isEqualTo("g");
        assertThat(uart.read(IIR, 1)).isEqualTo(0xc2);
    }

    @Test
    void resettingTheFifoLosesNoInput() {
        line.type("ab");
        receiveAll();
        uart.write(FCR, 1, 7);
        receiveAll();

        assertThat(drain()).isEqualTo("ab");
    }

    @Test
    void theCarrierDropsOnlyOnceTheLastByteIsRead() {
        uart.write(FCR, 1, 1);
        uart.write(IER, 1, 8);
        line.type("a").end();
        receiveAll();
        assertThat(uart.read(MSR, 1)).as("DCD, DSR, CTS, and DSR changed").isEqualTo(0xb2);
        assertThat(wire.high).isFalse();

        drain();

        assertThat(wire.high).isTrue();
        assertThat(uart.read(IIR, 1)).isEqualTo(0xc0);
        assertThat(uart.read(MSR, 1)).as("DSR, CTS, and DCD changed").isEqualTo(0x38);
        assertThat(wire.high).isFalse();
    }

    @Test
    void theDivisorHidesTheFirstTwoRegisters() {
        uart.write(LCR, 1, 0x80);
        uart.write(DATA, 1, 3);
        uart.write(IER, 1, 2);
        assertThat(uart.read(DATA, 1)).isEqualTo(3);
        uart.write(LCR, 1, 3);

        assertThat(uart.read(IER, 1)).isZero();
        assertThat(line.output()).isEmpty();
    }

    @Test
    void loopbackTurnsOutputIntoInput() {
        uart.write(MCR, 1, 0x1a);
        assertThat(uart.read(MSR, 1) & 0xf0).isEqualTo(0x90);
        uart.write(DATA, 1, 'x');
        uart.write(FCR, 1, 3);
        uart.write(DATA, 1, 'y');

        assertThat(drain()).isEqualTo("y");
        assertThat(line.output()).isEmpty();
    }

    private void receiveAll() {
        for (int i = 0; i < 20; i++) {
            uart.receive();
        }
    }

    private String drain() {
        StringBuilder text = new StringBuilder();
        while ((uart.read(LSR, 1) & 1) != 0) {
            text.append((char) uart.read(DATA, 1));
        }
        return text.toString();
    }
}
