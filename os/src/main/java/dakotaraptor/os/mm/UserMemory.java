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
 * since neighbouring pages need not be neighbouring frames, and a copy that fails has written nothing. A page
 * that has no frame yet gets one, as if the program had touched it.
 */
public final class UserMemory {
    private final Hardware hardware;
    private final PageTable pageTable;
    private final LazyAreas lazyAreas;
    private final boolean readsTouch;

    UserMemory(Hardware hardware, PageTable pageTable, LazyAreas lazyAreas, boolean readsTouch) {
        this.hardware = hardware;
        this.pageTable = pageTable;
        this.lazyAreas = lazyAreas;
        this.readsTouch = readsTouch;
    }

    /** Reads or fills the bytes of a C structure, in the machine's byte order. */
    public static ByteBuffer fields(byte[] struct) {
        return ByteBuffer.wrap(struct).order(ByteOrder.LITTLE_ENDIAN);
    }

    /** The bytes of a structure whose {@link #fields} these are. */
    @SuppressWarnings("ByteBufferBackingArray") // The buffer wraps all of its array.
    public static byte[] bytes(ByteBuffer fields) {
        return fields.array();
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
            if (readsTouch || !lazyAreas.allow(address + done, address + done + count, R)) {
                hardware.readBytes(translate(address + done, R), into, offset + done, count);
            } else {
                byte[] page = new byte[PAGE_SIZE];
                lazyAreas.peek(Layout.floor(address + done), page);
                System.arraycopy(page, Layout.pageOffset(address + done), into, offset + done, count);
            }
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
            int next = readByte(address + text.size());
            if (next == 0) {
                return text.toByteArray();
            }
            text.write(next);
        }
        throw new Failure("a string is too long");
    }

    private int readByte(long address) throws Failure {
        if (readsTouch) {
            return (int) hardware.load(translate(address, R), 1);
        }
        byte[] one = new byte[1];
        read(address, one, 0, 1);
        return one[0];
    }

    private void check(long address, long length, int permission) throws Failure {
        if (length == 0) {
            return;
        }
        if (!Layout.isUserRange(address, length)) {
            throw badAddress(address);
        }
        if (lazyAreas.allow(address, address + length, permission)) {
            return;
        }
        for (long page = Layout.floor(address); page < address + length; page += PAGE_SIZE) {
            if (pageTable.translate(page, permission | U) == PageTable.UNMAPPED) {
                throw badAddress(Math.max(page, address));
            }
        }
    }

    /** The physical address of a byte that the program may access with {@code permission}. */
    public long translate(long address, int permission) throws Failure {
        long physical =
                Layout.isUserRange(address, 1) ? pageTable.translate(address, permission | U) : PageTable.UNMAPPED;
        return physical == PageTable.UNMAPPED ? touch(address, permission) : physical;
    }

    private long touch(long address, int permission) throws Failure {
        try {
            if (lazyAreas.touch(address, permission)) {
                return pageTable.translate(address, 0);
            }
        } catch (Failure noPage) {
            boolean starved = noPage.kind() == Failure.Kind.EXHAUSTED;
            throw new Failure(starved ? Failure.Kind.STARVED : Failure.Kind.BAD_ADDRESS, noPage.reason());
        }
        throw badAddress(address);
    }

    private static int inOnePage(long address, int length) {
        return Math.min(length, PAGE_SIZE - Layout.pageOffset(address));
    }

    private static Failure badAddress(long address) {
        return new Failure(Failure.Kind.BAD_ADDRESS, "bad address 0x" + Long.toHexString(address));
    }
}
