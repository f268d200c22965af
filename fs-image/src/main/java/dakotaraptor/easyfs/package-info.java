/**
 * easy-fs, the book's file system: one directory of files on a {@link BlockDevice}. The kernel, the {@code dakota fs}
 * commands and the build all use this one implementation.
 *
 * <p>From the top: {@link EasyFileSystem} names files, {@code Directory} keeps those names, {@link Inode} reads and
 * writes one file, {@code BlockMap} finds its blocks, and {@code Volume} hands out blocks and inodes. {@code
 * SuperBlock}, {@code Bitmap}, {@code DiskInode} and {@code DirEntry} are the layouts on the disk.
 *
 * <p>Three things hold throughout.
 *
 * <ul>
 *   <li>No block is kept between calls. A cache belongs underneath, in the device.
 *   <li>The disk may stop after any write. So a change is prepared where nothing points yet, made visible by writing
 *       one block, and only then is anything freed. At worst, blocks and inodes stay taken with no owner.
 *   <li>The disk is not trusted. Every number is checked as it is read, and the whole structure before the first
 *       write. Damage is a {@link DamagedDiskException}.
 * </ul>
 *
 * <p>One thread at a time uses a file system, and one {@code EasyFileSystem} at a time writes to a device.
 */
@NullMarked
package dakotaraptor.easyfs;

import org.jspecify.annotations.NullMarked;
