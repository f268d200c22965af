package dakotaraptor.easyfs;

import static dakotaraptor.easyfs.TestDisk.name;
import static dakotaraptor.easyfs.TestDisk.noise;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;

/** Random operations on a disk that often fills up give what they give on a map of arrays. */
class ModelTest {
    /** In blocks: where a file comes to need each further kind of pointer. */
    private static final int[] BOUNDARIES = {0, 0, 0, 1, 2, 28, 156, 284};

    private final Map<FileName, ByteBuffer> model = new HashMap<>();

    @Property(tries = 60, seed = "1", shrinking = ShrinkingMode.OFF)
    void theDiskBehavesLikeAMap(@ForAll long seed, @ForAll @IntRange(min = 1, max = 3000) int dataBlocks) {
        Random random = new Random(seed);
        TestDisk disk = TestDisk.formatted(dataBlocks);
        EasyFileSystem fs = disk.open();
        model.clear();
        for (int step = 1; step <= 400; step++) {
            act(fs, name("f".repeat(1 + random.nextInt(27)).replace('f', (char) ('a' + random.nextInt(3)))), random);
            assertThat(fs.freeBlocks()).isEqualTo(dataBlocks - blocksInUse());
            if (step % 100 == 0) {
                fs = disk.open();
                assertThat(TestDisk.files(fs)).isEqualTo(model);
                assertThat(fs.check().isClean()).isTrue();
            }
        }
    }

    private void act(EasyFileSystem fs, FileName name, Random random) {
        Inode file = fs.find(name);
        assertThat(file != null).isEqualTo(model.containsKey(name));
        int choice = random.nextInt(10);
        if (choice == 0) {
            assertThat(fs.unlink(name)).isEqualTo(model.remove(name) != null);
        } else if (choice == 1) {
            put(fs, name, noise(nearBoundary(random)));
        } else if (file == null) {
            create(fs, name);
        } else if (choice == 2) {
            file.clear();
            model.put(name, ByteBuffer.allocate(0));
        } else if (choice < 6) {
            read(file, name, nearBoundary(random), random.nextInt(3000));
        } else {
            int offset = random.nextBoolean() ? file.size() : nearBoundary(random);
            write(fs, name, offset, noise(random.nextInt(3000)));
        }
    }

    private void create(EasyFileSystem fs, FileName name) {
        boolean fits = fs.freeBlocks() >= blocksForEntry(name);
        assertThat(fs.create(name) != null).isEqualTo(fits);
        if (fits) {
            model.put(name, ByteBuffer.allocate(0));
        }
    }

    private void put(EasyFileSystem fs, FileName name, byte[] contents) {
        boolean fits = fs.freeBlocks() >= blocksForEntry(name) + blocksFor(contents.length);
        assertThat(fs.put(name, contents)).isEqualTo(fits);
        if (fits) {
            model.put(name, ByteBuffer.wrap(contents));
        }
    }

    private void read(Inode file, FileName name, int offset, int length) {
        byte[] contents = model.get(name).array();
        byte[] expected = Arrays.copyOfRange(
                contents, Math.min(offset, contents.length), Math.min(offset + length, contents.length));
        byte[] buffer = new byte[3 + length];
        int count = file.readAt(offset, buffer, 3, length);
        assertThat(Arrays.copyOfRange(buffer, 3, 3 + count)).isEqualTo(expected);
    }

    private void write(EasyFileSystem fs, FileName name, int offset, byte[] buffer) {
        byte[] old = model.get(name).array();
        int start = buffer.length / 10;
        int budget = fs.freeBlocks() + blocksFor(old.length);
        int count = 0;
        while (start + count < buffer.length && blocksFor(offset + count + 1) <= budget) {
            count++;
        }
        assertThat(fs.find(name).writeAt(offset, buffer, start, buffer.length - start))
                .isEqualTo(count);
        if (count > 0) {
            byte[] contents = Arrays.copyOf(old, Math.max(old.length, offset + count));
            System.arraycopy(buffer, start, contents, offset, count);
            model.put(name, ByteBuffer.wrap(contents));
        }
    }

    private int blocksInUse() {
        return blocksFor(32 * model.size())
                + model.values().stream()
                        .mapToInt(file -> blocksFor(file.capacity()))
                        .sum();
    }

    private int blocksForEntry(FileName name) {
        return !model.containsKey(name) && model.size() % 16 == 0 ? 1 : 0;
    }

    private static int blocksFor(int size) {
        int data = (size + 511) / 512;
        return data + (data > 28 ? 1 : 0) + (data > 156 ? 2 + (data - 157) / 128 : 0);
    }

    private static int nearBoundary(Random random) {
        int distance = random.nextBoolean() ? random.nextInt(-1, 2) : random.nextInt(-1500, 1500);
        return Math.max(0, 512 * BOUNDARIES[random.nextInt(BOUNDARIES.length)] + distance);
    }
}
