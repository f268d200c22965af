package dakotaraptor.vm.board;

import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.device.Clint;
import dakotaraptor.vm.device.SerialLine;
import dakotaraptor.vm.device.Uart;

/**
 * Scripted input on the virtual clock, for a kernel that raises RTS only while it waits for input. A byte arrives when
 * RTS is up and the FIFO empty, or when nothing else could wake the hart, and the guest stands still for as long as
 * the host takes to supply it. So the run is the same however slowly the script is written. A byte that RTS asks for
 * is there by the guest's next look at the UART, so a reader need not give up its turn for each one.
 */
final class LockstepFeed implements Feed {
    private final Uart uart;
    private final Hart hart;
    private final SerialLine line;
    private final Mailbox mailbox;
    private boolean idle;
    private boolean asking;

    LockstepFeed(Uart uart, Hart hart, SerialLine line, Mailbox mailbox) {
        this.line = line;
        this.mailbox = mailbox;
        this.uart = uart;
        this.hart = hart;
    }

    @Override
    public void service() {
        if (holdsGuest() && uart.receive() != SerialLine.NOTHING) {
            idle = false;
        }
    }

    @Override
    public void idle() {
        idle = uart.canReceive();
    }

    @Override
    public boolean holdsGuest() {
        return (idle || (uart.requestsToSend() && uart.isEmpty())) && uart.canReceive();
    }

    @Override
    public void changed() {
        boolean asksNow = uart.requestsToSend() && !asking;
        asking = uart.requestsToSend();
        while (asksNow && holdsGuest() && line.hasNextInScript() && mailbox.halt() == null && !mailbox.hasTasks()) {
            service();
            if (holdsGuest()) {
                mailbox.sleep(Clint.NEVER);
            }
        }
        if (holdsGuest()) {
            hart.endRun();
        }
    }
}
