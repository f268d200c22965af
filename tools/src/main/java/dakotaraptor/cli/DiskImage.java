package dakotaraptor.cli;

import dakotaraptor.easyfs.BlockDevice;
import dakotaraptor.easyfs.DamagedDiskException;
import dakotaraptor.easyfs.EasyFileSystem;
import dakotaraptor.easyfs.FileName;
import dakotaraptor.easyfs.Inode;
import dakotaraptor.vm.device.Disk;
import dakotaraptor.vm.device.FileDisk;
import dakotaraptor.vm.elf.BadElfException;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.elf.Symbols;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The file system on one of the machine's disks, reached from the host while no kernel is using it. Every failure is a
 * {@link CommandFailure} that names the image.
 */
final class DiskImage implements BlockDevice {
    private final Disk disk;
    private final String label;

    /** Messages call the disk {@code label}, usually its path. */
    DiskImage(Disk disk, Object label) {
        this.disk = disk;
        this.label = label.toString();
    }

    static FileDisk openFile(Path path, boolean readOnly) throws IOException {
        return FileDisk.open(path, readOnly, notice -> System.err.println("dakota: " + notice));
    }

    /** Opens an image file, lets {@code work} use it, and flushes and closes it. */
    static <T> T inFile(Path path, boolean readOnly, Function<DiskImage, T> work) {
        try (FileDisk disk = openFile(path, readOnly)) {
            T result = work.apply(new DiskImage(disk, path));
            disk.flush();
            return result;
        } catch (IOException e) {
            throw new CommandFailure(path, e);
        }
    }

    /** Opens the file system for the time of {@code work}. */
    <T> T with(Function<EasyFileSystem, T> work) {
        try {
            return work.apply(EasyFileSystem.open(this, disk.sectors()));
        } catch (DamagedDiskException e) {
            throw failure(String.valueOf(e.getMessage()));
        }
    }

    /**
     * Stores host files under their base names, and returns those. A missing or badly named file stops it before any
     * change. One that does not fit stops it there, and leaves the file it would have replaced.
     */
    List<FileName> put(List<Path> files) {
        Map<FileName, Path> named = byBaseName(files);
        return with(fs -> {
            named.forEach((name, file) -> put(fs, name, read(file)));
            return List.copyOf(named.keySet());
        });
    }

    void put(EasyFileSystem fs, FileName name, byte[] contents) {
        Inode old = fs.find(name);
        if (fs.put(name, contents) || (old != null && Arrays.equals(old.readAll(), contents))) {
            return;
        }
        String lack = fs.freeInodes() == 0
                ? "no inode is free"
                : "it has " + contents.length + " bytes, and " + (long) fs.freeBlocks() * BLOCK_SIZE + " are free";
        throw failure("no space for " + name + ": " + lack + (old == null ? "" : "; the old " + name + " is kept"));
    }

    /** The symbols of each file that is a program. */
    List<Symbols> programSymbols() {
        return with(fs ->
                fs.list().stream().flatMap(name -> symbolsOf(fs.find(name))).toList());
    }

    private static Stream<Symbols> symbolsOf(@Nullable Inode file) {
        try {
            return file == null
                    ? Stream.empty()
                    : Stream.of(ElfFile.parse(file.readAll()).symbols());
        } catch (BadElfException notAProgram) {
            return Stream.empty();
        }
    }

    CommandFailure failure(String problem) {
        return new CommandFailure(label + ": " + problem);
    }

    @Override
    public void readBlock(int blockId, byte[] into) {
        try {
            disk.read(blockId, into, 0, BLOCK_SIZE);
        } catch (IOException e) {
            throw new CommandFailure(label, e);
        }
    }

    @Override
    public void writeBlock(int blockId, byte[] from) {
        try {
            disk.write(blockId, from, 0, BLOCK_SIZE);
        } catch (IOException e) {
            throw new CommandFailure(label, e);
        }
    }

    private static Map<FileName, Path> byBaseName(List<Path> files) {
        Map<FileName, Path> named = new LinkedHashMap<>();
        for (Path file : files) {
            checkReadable(file);
            FileName name = FileName.of(String.valueOf(file.getFileName()));
            if (name == null) {
                throw new CommandFailure(
                        file + ": the name is too long; easy-fs allows " + FileName.MAX_LENGTH + " bytes");
            }
            Path rival = named.put(name, file);
            if (rival != null && !Arrays.equals(read(rival), read(file))) {
                throw new CommandFailure(rival + " and " + file + " would both be " + name + " on the disk");
            }
        }
        return named;
    }

    private static void checkReadable(Path file) {
        try {
            checkSize(file, Files.size(file));
        } catch (IOException e) {
            throw new CommandFailure(file, e);
        }
        if (Files.isDirectory(file)) {
            throw new CommandFailure(file + ": is a directory");
        }
        if (!Files.isReadable(file)) {
            throw new CommandFailure(file + ": permission denied");
        }
    }

    /** A pipe or a device has no size to ask for, so the limit is applied to what comes out. */
    static byte[] read(Path file) {
        try (InputStream in = Files.newInputStream(file)) {
            byte[] contents = in.readNBytes(Inode.MAX_SIZE + 1);
            checkSize(file, contents.length);
            return contents;
        } catch (IOException e) {
            throw new CommandFailure(file, e);
        }
    }

    private static void checkSize(Path file, long size) {
        if (size > Inode.MAX_SIZE) {
            throw new CommandFailure(file + ": too large; a file in easy-fs has at most " + Inode.MAX_SIZE + " bytes");
        }
    }
}
