package dakotaraptor.linux.abi;

import dakotaraptor.vm.elf.ElfFile;

/** A program from the host that is not put on the disk, and so has a name of any length and may be of any size. */
public record HostProgram(String name, ElfFile elf) {
    /** The file stays on the JVM's heap, so there is a limit all the same. */
    public static final int MOST_BYTES = 256 << 20;
}
