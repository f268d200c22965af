package dakotaraptor.vm.device;

import dakotaraptor.vm.memory.Device;

/** SiFive's "test finisher": one register, with a command in its low half and a failure's code in its high half. */
public final class PowerDevice implements Device {
    public static final int FAIL = 0x3333;
    public static final int PASS = 0x5555;
    public static final int RESET = 0x7777;

    private final Power power;

    public PowerDevice(Power power) {
        this.power = power;
    }

    @Override
    public long read(long offset, int size) {
        return 0;
    }

    @Override
    public void write(long offset, int size, long value) {
        if (offset != 0 || size < Short.BYTES) {
            return;
        }
        int code = size == Short.BYTES ? 0 : (char) (value >>> Short.SIZE);
        switch ((char) value) {
            case PASS -> power.off(0);
            case FAIL -> power.off(Math.max(code, 1));
            case RESET -> power.reboot();
            default -> {}
        }
    }
}
