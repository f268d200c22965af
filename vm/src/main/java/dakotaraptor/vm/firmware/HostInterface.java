package dakotaraptor.vm.firmware;

import dakotaraptor.vm.device.Power;
import dakotaraptor.vm.device.Uart;
import dakotaraptor.vm.memory.Ram;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * The {@code tohost} word, by which riscv-tests print and report their result. The guest stores a command there and
 * waits for it to be cleared: a device in the top byte, an operation in the next, and a payload in the rest.
 */
public final class HostInterface {
    private static final int PAYLOAD_BITS = 48;
    private static final long SYSTEM = 0x0000;
    private static final long CONSOLE_WRITE = 0x0101;

    private static final long SYS_WRITE = 64;
    private static final long SYS_EXIT = 93;
    private static final long ENOSYS = -38;
    private static final int MAX_STATUS = 255;

    private final Ram ram;
    private final long toHost;
    private final OptionalLong fromHost;
    private final Uart console;
    private final Power power;
    private final Consumer<String> notices;

    private HostInterface(Guest guest, long toHost, Ram ram, Uart console, Power power, Consumer<String> notices) {
        this.ram = ram;
        this.toHost = toHost;
        this.fromHost = guest.address("fromhost");
        this.console = console;
        this.power = power;
        this.notices = notices;
    }

    /** Starts to serve the guest's {@code tohost}, if it has one. */
    public static void attach(Guest guest, Ram ram, Uart console, Power power, Consumer<String> notices) {
        long toHost = guest.address("tohost").orElse(0);
        if (isWord(ram, toHost)) {
            ram.watch(toHost, new HostInterface(guest, toHost, ram, console, power, notices)::serve);
        }
    }

    private static boolean isWord(Ram ram, long address) {
        return ram.contains(address, Long.BYTES) && address % Long.BYTES == 0;
    }

    private void serve() {
        long command = ram.loadWord(toHost);
        long operation = command >>> PAYLOAD_BITS;
        if (command == 0) {
            return;
        }
        ram.storeWord(toHost, 0);
        if (operation == CONSOLE_WRITE) {
            console.putChar((int) command);
        } else if (operation == SYSTEM && (command & 1) != 0) {
            exit(command >>> 1);
        } else if (operation == SYSTEM && isWord(ram, command) && ram.contains(command, 4 * Long.BYTES)) {
            systemCall(command);
        }
    }

    /** The payload points to a call's number and three arguments. The result replaces the number. */
    private void systemCall(long block) {
        long number = ram.loadWord(block);
        long buffer = ram.loadWord(block + 2 * Long.BYTES);
        long length = ram.loadWord(block + 3 * Long.BYTES);
        long result = ENOSYS;
        if (number == SYS_EXIT) {
            exit(ram.loadWord(block + Long.BYTES));
        } else if (number == SYS_WRITE && ram.contains(buffer, length)) {
            for (result = 0; result < length; result++) {
                console.putChar((int) ram.load(buffer + result, 1));
            }
        }
        ram.storeWord(block, result);
        if (isWord(ram, fromHost.orElse(0))) {
            ram.storeWord(fromHost.getAsLong(), 1);
        }
    }

    private void exit(long code) {
        if (code != 0) {
            notices.accept("the guest reported failure " + code + " through tohost");
        }
        power.off(code >= 0 && code <= MAX_STATUS ? (int) code : MAX_STATUS);
    }
}
