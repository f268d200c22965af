package dakotaraptor.vm.elf;

/** The bytes of a file as little-endian fields. Ask {@link #holds} before reading at an offset the file supplied. */
final class Image {
    private final byte[] bytes;

    Image(byte[] bytes) {
        this.bytes = bytes;
    }

    byte[] bytes() {
        return bytes;
    }

    boolean holds(long offset, long length) {
        return offset >= 0 && length >= 0 && length <= bytes.length - offset;
    }

    int u8(long offset) {
        return bytes[(int) offset] & 0xff;
    }

    int u16(long offset) {
        return u8(offset) | u8(offset + 1) << 8;
    }

    long u32(long offset) {
        return u16(offset) | (long) u16(offset + 2) << 16;
    }

    long u64(long offset) {
        return u32(offset) | u32(offset + 4) << 32;
    }
}
