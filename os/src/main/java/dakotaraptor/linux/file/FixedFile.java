package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.EROFS;
import static dakotaraptor.linux.abi.Errno.ETXTBSY;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Resource;
import dakotaraptor.vm.elf.ElfFile;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/** A file that cannot be changed: one of {@code /etc}, or the program that came from the host. */
final class FixedFile extends RegularFile {
    final @Nullable ElfFile elf;
    private final byte[] bytes;

    FixedFile(Volume volume, ElfFile elf) {
        super(volume, volume.nextInode(), 0555);
        this.elf = elf;
        this.bytes = elf.bytes();
    }

    FixedFile(Volume volume, String text) {
        super(volume, volume.nextInode(), 0444);
        this.elf = null;
        this.bytes = text.getBytes(StandardCharsets.UTF_8);
    }

    @Override
    Resource open(int flags) throws Failure {
        if (Flags.writes(flags)) {
            throw busy();
        }
        return super.open(flags);
    }

    @Override
    long size() {
        return bytes.length;
    }

    @Override
    long mostBytes() {
        return size();
    }

    @Override
    void readAt(long offset, byte[] into, int count) {
        System.arraycopy(bytes, (int) offset, into, 0, count);
    }

    @Override
    int writeAt(long offset, byte[] from, int count) {
        return 0;
    }

    @Override
    void resize(long size) throws Failure {
        throw busy();
    }

    @Override
    long frame(long offset) throws Failure {
        throw busy();
    }

    @Override
    void addMappings(int count) {}

    private Failure busy() {
        return elf == null
                ? EROFS.failure("it is the kernel's own")
                : ETXTBSY.failure("it is the program that was given from the host");
    }
}
