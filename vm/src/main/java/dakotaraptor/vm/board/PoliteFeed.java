package dakotaraptor.vm.board;

import dakotaraptor.vm.device.SerialLine;
import dakotaraptor.vm.device.Uart;

/**
 * Input for a guest that we know nothing about. Drivers throw away what they find in the UART as they start, and
 * programs check for a key between other work, so a script is typed as a person would type it: a line at a time, once
 * the guest shows that it is listening. It shows that by enabling the receive interrupt, by asking the firmware, or by
 * polling for a while.
 *
 * <p>Those moments depend on the guest alone, so on the virtual clock the run repeats if the guest then waits for the
 * host's bytes. It does wait, but not for ever: a script that falls silent is probably waiting for the guest's answer,
 * and from then on its bytes arrive when they arrive.
 */
final class PoliteFeed implements Feed {
    private static final int POLLS_THAT_MEAN_WAITING = 32;
    private static final long PATIENCE_NANOS = 2_000_000_000L;

    private final Uart uart;
    private final Mailbox mailbox;
    private final UartPollWatch spinWatch;
    private final boolean scripted;
    private boolean patient;
    private int polls;
    private boolean waiting;

    PoliteFeed(Uart uart, Mailbox mailbox, UartPollWatch spinWatch, boolean scripted, ClockKind clock) {
        this.uart = uart;
        this.mailbox = mailbox;
        this.spinWatch = spinWatch;
        this.scripted = scripted;
        this.patient = scripted && clock == ClockKind.VIRTUAL;
    }

    @Override
    public void service() {
        if (!patient) {
            fill();
        }
    }

    @Override
    public void changed() {
        fill();
    }

    @Override
    public void polled() {
        spinWatch.polled();
        if (waiting || ++polls >= POLLS_THAT_MEAN_WAITING) {
            requested();
        }
    }

    @Override
    public void sent() {
        spinWatch.sent();
        polls = Math.max(0, polls - 1);
    }

    @Override
    public void requested() {
        waiting = true;
        fill();
    }

    @Override
    public boolean isAwaited() {
        return spinWatch.isSpinning() && uart.isEmpty();
    }

    private void fill() {
        while ((waiting || uart.interruptsOnReceive()) && uart.canReceive()) {
            int received = patient ? receivePatiently() : uart.receive();
            if (received == SerialLine.NOTHING) {
                return;
            }
            if (received == '\n' && scripted) {
                waiting = false;
                polls = 0;
            }
        }
    }

    private int receivePatiently() {
        long giveUpAt = System.nanoTime() + PATIENCE_NANOS;
        int received = uart.receive();
        while (received == SerialLine.NOTHING && patient) {
            mailbox.sleep(giveUpAt - System.nanoTime());
            received = uart.receive();
            patient = received != SerialLine.NOTHING || (giveUpAt - System.nanoTime() > 0 && mailbox.halt() == null);
        }
        return received;
    }
}
