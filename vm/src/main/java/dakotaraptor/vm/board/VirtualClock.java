package dakotaraptor.vm.board;

import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.device.Clint;

/** Time as a count of instructions, plus the idle stretches that were skipped. It never looks at the host. */
final class VirtualClock implements GuestClock {
    private static final long NANOS_PER_INSTRUCTION = 10;

    private final Hart hart;
    private long skipped;

    VirtualClock(Hart hart) {
        this.hart = hart;
    }

    @Override
    public long nanos() {
        return hart.executed() * NANOS_PER_INSTRUCTION + skipped;
    }

    @Override
    public long limitFor(long deadline, Pacer pacer) {
        // Rounded up, since a skip may leave the deadline less than one instruction away.
        return Math.min(pacer.limit(Clint.NEVER), -Math.floorDiv(skipped - deadline, NANOS_PER_INSTRUCTION));
    }

    @Override
    public void idleUntil(long deadline, Mailbox mailbox) {
        if (deadline == Clint.NEVER) {
            mailbox.sleep(Clint.NEVER);
        } else {
            skipped += Math.max(0, deadline - nanos());
        }
    }

    void skip(long nanos) {
        skipped += nanos;
        hart.endRun(); // Its limit was worked out from the time before.
    }

    @Override
    public void excluding(Runnable action) {
        action.run();
    }
}
