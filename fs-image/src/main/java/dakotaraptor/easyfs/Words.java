package dakotaraptor.easyfs;

/** The numbers on the disk, which are little-endian {@code u32}s. One of 2^31 or more reads as negative. */
final class Words {
    static final int SIZE = Integer.BYTES;

    private Words() {}

    static int get(byte[] block, int offset) {
        return (block[offset] & 0xFF)
                | (block[offset + 1] & 0xFF) << 8
                | (block[offset + 2] & 0xFF) << 16
                | block[offset + 3] << 24;
    }

    static void put(byte[] block, int offset, int value) {
        for (int i = 0; i < SIZE; i++) {
            block[offset + i] = (byte) (value >>> (Byte.SIZE * i));
        }
    }

    static int divideUp(int amount, int unit) {
        return (amount + unit - 1) / unit;
    }
}
