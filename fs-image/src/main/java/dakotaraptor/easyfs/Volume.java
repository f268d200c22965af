package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.BlockDevice.BLOCK_SIZE;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The areas of one disk: it loads and stores inodes, and hands out and takes back inodes and data blocks. What it
 * takes back it zeroes first, because the book's kernel expects free blocks to be zero.
 */
final class Volume {
    private final BlockDevice device;
    private final SuperBlock superBlock;
    private final Bitmap inodeBitmap;
    private final Bitmap dataBitmap;

    /** What the check before the first write found; null until then. */
    private @Nullable List<CheckReport.Damage> damage;

    Volume(BlockDevice device, SuperBlock superBlock) {
        this.device = device;
        this.superBlock = superBlock;
        inodeBitmap = new Bitmap(device, superBlock.inodeBitmapStart(), 0, superBlock.inodes());
        dataBitmap = new Bitmap(
                device, superBlock.dataBitmapStart(), superBlock.dataAreaStart(), superBlock.dataAreaBlocks());
    }

    BlockDevice device() {
        return device;
    }

    SuperBlock superBlock() {
        return superBlock;
    }

    Bitmap inodeBitmap() {
        return inodeBitmap;
    }

    Bitmap dataBitmap() {
        return dataBitmap;
    }

    /**
     * Comes before every change. Only a look at all files shows that a block has two owners, or one and a clear bit,
     * and a write to such a block would spread the damage. Our own writes keep a disk sound, so one look is enough.
     */
    void requireSound() {
        if (damage == null) {
            damage = new Checker(this).damage();
        }
        if (!damage.isEmpty()) {
            throw new DamagedDiskException(damage.get(0).message());
        }
    }

    DiskInode load(int id) {
        byte[] block = new byte[BLOCK_SIZE];
        device.readBlock(blockOfInode(id), block);
        return DiskInode.readFrom(block, id);
    }

    void store(DiskInode inode) {
        byte[] block = new byte[BLOCK_SIZE];
        device.readBlock(blockOfInode(inode.id()), block);
        inode.writeTo(block);
        device.writeBlock(blockOfInode(inode.id()), block);
    }

    /** Takes a free inode and makes it empty. */
    int allocInode() {
        int id = inodeBitmap.alloc(1)[0];
        store(DiskInode.empty(id));
        return id;
    }

    void deallocInode(int id) {
        store(DiskInode.empty(id));
        inodeBitmap.dealloc(id);
    }

    void deallocData(int[] blockIds) {
        zero(blockIds);
        dataBitmap.dealloc(blockIds);
    }

    void zero(int... blockIds) {
        byte[] zeros = new byte[BLOCK_SIZE];
        for (int blockId : blockIds) {
            device.writeBlock(blockId, zeros);
        }
    }

    /**
     * The data blocks that files may still take. Removing a name copies the directory's tables, so room for that is
     * held back. A directory of up to 448 names has none.
     */
    int availableBlocks() {
        return Math.max(
                0,
                dataBitmap.free() - DiskInode.tableBlocks(load(DiskInode.ROOT).size()));
    }

    private int blockOfInode(int id) {
        return superBlock.inodeAreaStart() + id / DiskInode.PER_BLOCK;
    }
}
