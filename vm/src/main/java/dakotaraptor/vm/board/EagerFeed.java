package dakotaraptor.vm.board;

import dakotaraptor.vm.device.SerialLine;
import dakotaraptor.vm.device.Uart;

/** Input arrives when it arrives. */
final class EagerFeed implements Feed {
    private final Uart uart;

    EagerFeed(Uart uart) {
        this.uart = uart;
    }

    @Override
    public void service() {
        int received;
        do {
            received = uart.receive();
        } while (received != SerialLine.NOTHING);
        uart.receiveBreak();
    }

    @Override
    public void changed() {
        service();
    }
}
