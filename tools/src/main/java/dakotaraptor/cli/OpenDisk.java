package dakotaraptor.cli;

import dakotaraptor.easyfs.CheckReport;
import dakotaraptor.easyfs.DefaultImage;
import dakotaraptor.easyfs.EasyFileSystem;
import dakotaraptor.vm.device.Disk;
import dakotaraptor.vm.device.FileDisk;
import dakotaraptor.vm.device.MemoryDisk;
import dakotaraptor.vm.device.OverlayDisk;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A disk for a machine, with the host file behind it, if there is one, held open and locked until it is closed. */
final class OpenDisk implements AutoCloseable {
    private final Disk disk;
    private final StagedDisk staged;
    private final @Nullable FileDisk file;
    private final String label;

    private OpenDisk(Disk disk, @Nullable FileDisk file, String label) {
        this.disk = disk;
        this.staged = new StagedDisk(disk);
        this.file = file;
        this.label = label;
    }

    static OpenDisk defaultImage() {
        return new OpenDisk(new MemoryDisk(DefaultImage.prefix(), DefaultImage.BLOCKS), null, "the default image");
    }

    static OpenDisk of(Path path, boolean snapshot) {
        if (!snapshot && Files.isReadable(path) && !Files.isWritable(path)) {
            throw new CommandFailure(path + ": the image is read-only; add --snapshot to use it without writing");
        }
        try {
            FileDisk file = DiskImage.openFile(path, snapshot);
            return new OpenDisk(snapshot ? new OverlayDisk(file) : file, file, path.toString());
        } catch (IOException e) {
            throw new CommandFailure(path, e);
        }
    }

    static OpenDisk readOnly(Path path) {
        try {
            FileDisk file = DiskImage.openFile(path, true);
            return new OpenDisk(file, file, path.toString());
        } catch (IOException e) {
            throw new CommandFailure(path, e);
        }
    }

    Disk disk() {
        return disk;
    }

    /** The file system on it, for use before the machine starts. Changes wait for {@link #commit}. */
    DiskImage files() {
        return new DiskImage(staged, label);
    }

    /** Puts the changes to {@link #files} on the disk. A command that is refused before this leaves it as it was. */
    void commit() {
        try {
            staged.flush();
        } catch (IOException e) {
            throw new CommandFailure(label, e);
        }
    }

    /** Has the host store what the machine wrote. */
    void flush() {
        try {
            disk.flush();
        } catch (IOException e) {
            throw new CommandFailure(label, e);
        }
    }

    /** Fails unless the disk holds a sound easy-fs. Leaked blocks harm no file, so they pass. */
    void checkFileSystem() {
        List<CheckReport.Damage> damage = file == null ? List.of() : files().with(EasyFileSystem::damage);
        if (!damage.isEmpty()) {
            throw files().failure(damage.get(0).message() + " (see 'dakota fs check')");
        }
    }

    @Override
    public void close() {
        if (file != null) {
            try {
                file.close();
            } catch (IOException e) {
                throw new CommandFailure(label, e);
            }
        }
    }
}
