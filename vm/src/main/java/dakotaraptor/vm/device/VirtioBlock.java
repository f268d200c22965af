package dakotaraptor.vm.device;

import dakotaraptor.vm.memory.Ram;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.function.Consumer;

/** What makes a virtio device a disk: its features, its configuration space, and the requests that it serves. */
final class VirtioBlock {
    static final int DEVICE_ID = 2;

    private static final long F_SEG_MAX = 1 << 2;
    private static final long F_READ_ONLY = 1 << 5;
    private static final long F_BLK_SIZE = 1 << 6;
    private static final long F_FLUSH = 1 << 9;

    private static final int CONFIG_CAPACITY = 0;
    private static final int CONFIG_SEG_MAX = 12;
    private static final int CONFIG_BLK_SIZE = 20;
    private static final int CONFIG_SIZE = 24;

    // A request is a header, any data, and a status byte.
    private static final int HEADER_SIZE = 16;
    private static final int HEADER_SECTOR = 8;
    private static final int T_IN = 0;
    private static final int T_OUT = 1;
    private static final int T_FLUSH = 4;
    private static final int T_GET_ID = 8;
    private static final int S_OK = 0;
    private static final int S_IOERR = 1;
    private static final int S_UNSUPP = 2;

    private static final String SERIAL_NUMBER = "dakotaraptor";
    private static final int SERIAL_NUMBER_SIZE = 20;
    private static final int MAX_CHUNK = 64 * 1024;

    private final Ram ram;
    private final Disk disk;
    private final Consumer<String> notices;
    private final byte[] header = new byte[HEADER_SIZE];
    private final ByteBuffer headerFields = ByteBuffer.wrap(header).order(ByteOrder.LITTLE_ENDIAN);
    private byte[] chunk = new byte[Disk.SECTOR_SIZE];

    VirtioBlock(Ram ram, Disk disk, Consumer<String> notices) {
        this.ram = ram;
        this.disk = disk;
        this.notices = notices;
    }

    long features() {
        return F_SEG_MAX | F_BLK_SIZE | F_FLUSH | (disk.isReadOnly() ? F_READ_ONLY : 0);
    }

    long readConfig(long offset, int size) {
        ByteBuffer config = ByteBuffer.allocate(CONFIG_SIZE + Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        config.putLong(CONFIG_CAPACITY, disk.sectors());
        config.putInt(CONFIG_SEG_MAX, Virtqueue.MAX_SIZE - 2); // The header and the status take one each.
        config.putInt(CONFIG_BLK_SIZE, Disk.SECTOR_SIZE);
        return offset < CONFIG_SIZE ? config.getLong((int) offset) & (-1L >>> (Long.SIZE - size * Byte.SIZE)) : 0;
    }

    /**
     * Serves one request, and returns how many bytes it wrote to the guest. A driver whose {@code accepted} features
     * lack FLUSH cannot ask for its writes to last, so each one does before it completes.
     */
    long serve(Buffers in, Buffers out, long accepted) throws MalformedQueueException {
        if (in.remaining() < HEADER_SIZE || out.remaining() == 0) {
            throw new MalformedQueueException("a request lacks its header or its status byte");
        }
        in.read(header, HEADER_SIZE);
        long statusAddress = out.removeLastByte();
        long room = out.remaining();
        int status;
        try {
            int type = headerFields.getInt(0);
            status = perform(type, headerFields.getLong(HEADER_SECTOR), in, out);
            if (type == T_OUT && status == S_OK && (accepted & F_FLUSH) == 0) {
                disk.flush();
            }
        } catch (IOException e) {
            notices.accept("the disk image failed: " + e.getMessage());
            status = S_IOERR;
        }
        ram.store(statusAddress, 1, status);
        return room - out.remaining() + 1;
    }

    private int perform(int type, long sector, Buffers in, Buffers out) throws IOException {
        return switch (type) {
            case T_IN -> transfer(sector, out, false);
            case T_OUT -> disk.isReadOnly() ? S_IOERR : transfer(sector, in, true);
            case T_FLUSH -> {
                disk.flush();
                yield S_OK;
            }
            case T_GET_ID -> {
                byte[] id = Arrays.copyOf(SERIAL_NUMBER.getBytes(StandardCharsets.US_ASCII), SERIAL_NUMBER_SIZE);
                out.write(id, (int) Math.min(id.length, out.remaining()));
                yield S_OK;
            }
            default -> S_UNSUPP;
        };
    }

    private int transfer(long first, Buffers data, boolean toDisk) throws IOException {
        long length = data.remaining();
        if (length % Disk.SECTOR_SIZE != 0 || first < 0 || length / Disk.SECTOR_SIZE > disk.sectors() - first) {
            return S_IOERR;
        }
        if (chunk.length < Math.min(length, MAX_CHUNK)) {
            chunk = new byte[(int) Math.min(length, MAX_CHUNK)];
        }
        for (long sector = first; data.remaining() > 0; sector += chunk.length / Disk.SECTOR_SIZE) {
            int piece = (int) Math.min(chunk.length, data.remaining());
            if (toDisk) {
                data.read(chunk, piece);
                disk.write(sector, chunk, 0, piece);
            } else {
                disk.read(sector, chunk, 0, piece);
                data.write(chunk, piece);
            }
        }
        return S_OK;
    }
}
