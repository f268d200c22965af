package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.BlockDevice.BLOCK_SIZE;

import java.util.Arrays;

/** A directory entry: a name padded with zeros to 28 bytes, then the number of its inode. */
record DirEntry(FileName name, int inodeId) {
    static final int SIZE = 32;
    static final int PER_BLOCK = BLOCK_SIZE / SIZE;

    private static final int NAME_FIELD = FileName.MAX_LENGTH + 1;

    static DirEntry decode(byte[] bytes) {
        int length = 0;
        while (length < NAME_FIELD && bytes[length] != 0) {
            length++;
        }
        FileName name = FileName.of(Arrays.copyOf(bytes, length));
        if (name == null) {
            throw new DamagedDiskException(
                    "damaged image: a name in the directory " + (length == 0 ? "is empty" : "has no end"));
        }
        return new DirEntry(name, Words.get(bytes, NAME_FIELD));
    }

    byte[] encode() {
        byte[] bytes = Arrays.copyOf(name.bytes(), SIZE);
        Words.put(bytes, NAME_FIELD, inodeId);
        return bytes;
    }
}
