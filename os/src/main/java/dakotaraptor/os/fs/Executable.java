package dakotaraptor.os.fs;

import dakotaraptor.easyfs.DamagedDiskException;
import dakotaraptor.easyfs.FileName;
import dakotaraptor.os.base.Failure;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.elf.Symbols;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.zip.CRC32;

/**
 * Which program a process runs. Only reports need its symbols, so they are read from the disk again when asked for:
 * thousands of processes must not each keep a file on the JVM's heap.
 */
public final class Executable {
    /** Where the file can be read again. */
    @FunctionalInterface
    public interface Source {
        ElfFile read() throws Failure;
    }

    private final String name;
    private final Source source;
    private final long checksum;

    public Executable(FileSystem fileSystem, FileName name, ElfFile elf) {
        this(name.toString(), () -> fileSystem.readProgram(name), elf);
    }

    public Executable(String name, Source source, ElfFile elf) {
        this.name = name;
        this.source = source;
        this.checksum = checksum(elf);
    }

    public String name() {
        return name;
    }

    public Source source() {
        return source;
    }

    /** The program's symbols, or none if its file has changed since it was loaded. */
    public Symbols symbols() {
        try {
            ElfFile elf = source.read();
            return checksum(elf) == checksum ? elf.symbols() : new Symbols(List.of());
        } catch (Failure | DamagedDiskException | UncheckedIOException gone) {
            return new Symbols(List.of());
        }
    }

    private static long checksum(ElfFile elf) {
        CRC32 crc = new CRC32();
        crc.update(elf.bytes());
        return crc.getValue();
    }
}
