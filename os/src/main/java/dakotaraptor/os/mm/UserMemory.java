package dakotaraptor.os.mm;

import static dakotaraptor.os.mm.Layout.PAGE_SIZE;
import static dakotaraptor.os.mm.PageTableEntry.R;
import static dakotaraptor.os.mm.PageTableEntry.U;
import static dakotaraptor.os.mm.PageTableEntry.W;

import dakotaraptor.os.base.Failure;
import dakotaraptor.vm.board.Hardware;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Follows a program's pointers, exactly as far as the program could itself at this moment. Copies go page by page,
 * since neighbouring pages need not be neighbouring frames, and a copy that fails has written nothing.
 */
public final class UserMemory {
    private final Hardware hardware;
    private final PageTable pageTable;

    UserMemory(Hardware hardware, PageTable pageTable) {
        this.hardware = hardware;
        this.pageTable = pageTable;
    }

    /** Reads or fills the bytes of a C structure, in the machine's byte order. */
    public static ByteBuffer fields(byte[] struct) {
        return ByteBuffer.wrap(struct).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** Bytes that the kernel is to take from the program. */
    public UserBuffer source(long address, long length) throws Failure {
        check(address, length, R);
        return new UserBuffer(this, address, length);
    }

    /** Room for bytes that the kernel is to give the program. */
    public UserBuffer destination(long address, long length) throws Failure {
        check(address, length, W);
        return new UserBuffer(this, address, length);
    }

    public void read(long address, byte[] into, int offset, int length) throws Failure {
        int done = 0;
        while (done < length) {
            int count = inOnePage(address + done, length - done);
            hardware.readBytes(translate(address + done, R), into, offset + done, count);
            done += count;
        }
    }

    public void write(long address, byte[] from, int offset, int length) throws Failure {
        check(address, length, W);
        int done = 0;
        while (done < length) {
            int count = inOnePage(address + done, length - done);
            hardware.writeBytes(translate(address + done, W), from, offset + done, count);
            done += count;
        }
    }

    public void write(long address, byte[] struct) throws Failure {
        write(address, struct, 0, struct.length);
    }

    public long readWord(long address) throws Failure {
        byte[] word = new byte[Long.BYTES];
        read(address, word, 0, word.length);
        return fields(word).getLong();
    }

    /** Reads a NUL-terminated string of at most {@code limit} bytes, and returns it without the NUL. */
    public byte[] readString(long address, int limit) throws Failure {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        while (text.size() <= limit) {
            int next = (int) hardware.load(translate(address + text.size(), R), 1);
            if (next == 0) {
                return text.toByteArray();
            }
            text.write(next);
        }
        throw new Failure("a string is too long");
    }

    private void check(long address, long length, int permission) throws Failure {
        if (length == 0) {
            return;
        }
        if (!Layout.isUserRange(address, length)) {
            throw badAddress(address);
        }
        for (long page = Layout.floor(address); page < address + length; page += PAGE_SIZE) {
            translate(Math.max(page, address), permission);
        }
    }

    private long translate(long address, int permission) throws Failure {
        long physical =
                Layout.isUserRange(address, 1) ? pageTable.translate(address, permission | U) : PageTable.UNMAPPED;
        if (physical == PageTable.UNMAPPED) {
            throw badAddress(address);
        }
        return physical;
    }

    private static int inOnePage(long address, int length) {
        return Math.min(length, PAGE_SIZE - Layout.pageOffset(address));
    }

    private static Failure badAddress(long address) {
        return new Failure("bad address 0x" + Long.toHexString(address));
    }
}
