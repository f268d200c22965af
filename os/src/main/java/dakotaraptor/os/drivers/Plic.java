package dakotaraptor.os.drivers;

import dakotaraptor.vm.board.Hardware;

/** The platform's interrupt controller, as hart 0 sees it in supervisor mode. */
public final class Plic {
    /** What {@link #claim} returns when no source is pending. */
    public static final int NONE = 0;

    private static final long BASE = 0x0c00_0000L;
    private static final int CONTEXT = 1;
    private static final long ENABLE = BASE + 0x2000 + 0x80 * CONTEXT;
    private static final long THRESHOLD = BASE + 0x20_0000 + 0x1000 * CONTEXT;
    private static final long CLAIM = THRESHOLD + 4;

    private final Hardware hardware;

    public Plic(Hardware hardware) {
        this.hardware = hardware;
        hardware.store(THRESHOLD, 4, 0);
    }

    /** Lets a source below 32 interrupt. */
    public void enable(int source) {
        hardware.store(BASE + 4L * source, 4, 1);
        hardware.store(ENABLE, 4, hardware.load(ENABLE, 4) | 1L << source);
    }

    public int claim() {
        return (int) hardware.load(CLAIM, 4);
    }

    public void complete(int source) {
        hardware.store(CLAIM, 4, source);
    }
}
