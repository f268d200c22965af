package dakotaraptor.linux.file;

import static dakotaraptor.linux.abi.Errno.ETXTBSY;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Resource;
import dakotaraptor.vm.elf.ElfFile;

/** The program that came from the host, so that it can find itself in {@code /}. It cannot be changed. */
final class HostFile extends RegularFile {
    final ElfFile elf;

    HostFile(Volume volume, ElfFile elf) {
        super(volume, volume.nextInode(), 0555);
        this.elf = elf;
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
        return elf.bytes().length;
    }

    @Override
    long mostBytes() {
        return size();
    }

    @Override
    void readAt(long offset, byte[] into, int count) {
        System.arraycopy(elf.bytes(), (int) offset, into, 0, count);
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

    private static Failure busy() {
        return ETXTBSY.failure("it is the program that was given from the host");
    }
}
