package dakotaraptor.vm.elf;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A statically linked RV64 executable. {@link #parse} checks all that a loader relies on, so whatever the bytes are,
 * it either throws {@link BadElfException} or returns a file whose every method is safe to call.
 */
public final class ElfFile {
    /** The most loadable segments that a file may have. Linkers make a handful. */
    public static final int MAX_SEGMENTS = 256;

    private static final long MAGIC = 0x464c_457f;

    // The file header.
    private static final int HEADER_SIZE = 64;
    private static final int EI_CLASS = 4;
    private static final int EI_DATA = 5;
    private static final int E_TYPE = 16;
    private static final int E_MACHINE = 18;
    private static final int E_ENTRY = 24;
    private static final int E_PHOFF = 32;
    private static final int E_PHENTSIZE = 54;
    private static final int E_PHNUM = 56;
    private static final int ELFCLASS32 = 1;
    private static final int ELFCLASS64 = 2;
    private static final int ELFDATA2LSB = 1;
    private static final int ET_REL = 1;
    private static final int ET_EXEC = 2;
    private static final int ET_DYN = 3;
    private static final int EM_RISCV = 243;

    // A program header.
    private static final int PROGRAM_HEADER_SIZE = 56;
    private static final int P_FLAGS = 4;
    private static final int P_OFFSET = 8;
    private static final int P_VADDR = 16;
    private static final int P_PADDR = 24;
    private static final int P_FILESZ = 32;
    private static final int P_MEMSZ = 40;
    private static final int PT_LOAD = 1;
    private static final int PT_INTERP = 3;
    private static final int PF_X = 1;
    private static final int PF_W = 2;
    private static final int PF_R = 4;

    private final Image image;
    private final List<Segment> segments;
    private final long bias;
    private volatile @Nullable Symbols symbols;

    private ElfFile(Image image, List<Segment> segments, long bias) {
        this.image = image;
        this.segments = segments;
        this.bias = bias;
    }

    /** Whether the bytes begin as an ELF file does, for callers that take anything else as a raw image. */
    public static boolean hasMagic(byte[] bytes) {
        Image image = new Image(bytes);
        return image.holds(0, Integer.BYTES) && image.u32(0) == MAGIC;
    }

    /** Parses a file. The array is kept, not copied, and must not change afterwards. */
    public static ElfFile parse(byte[] bytes) throws BadElfException {
        require(hasMagic(bytes), "not an ELF file");
        Image image = new Image(bytes);
        checkHeader(image);
        return new ElfFile(image, readSegments(image), 0);
    }

    public long entry() {
        return image.u64(E_ENTRY) + bias;
    }

    /** Whether it may be loaded anywhere, and has addresses in it that someone must then put right. */
    public boolean isPositionIndependent() {
        return image.u16(E_TYPE) == ET_DYN;
    }

    /** The file as it is once loaded this much higher. The caller checks that the segments still fit. */
    public ElfFile movedBy(long distance) {
        List<Segment> moved = new ArrayList<>();
        for (Segment s : segments) {
            moved.add(new Segment(
                    s.virtualAddress() + distance,
                    s.physicalAddress(),
                    s.fileOffset(),
                    s.fileSize(),
                    s.memorySize(),
                    s.readable(),
                    s.writable(),
                    s.executable()));
        }
        return new ElfFile(image, List.copyOf(moved), bias + distance);
    }

    /** How much the entry, the segments and the symbols lie above the addresses in {@link #bytes}. */
    public long bias() {
        return bias;
    }

    /** The loadable segments in the order of the file: at least one, and none empty. */
    public List<Segment> segments() {
        return segments;
    }

    /** The whole file, which callers only read. */
    public byte[] bytes() {
        return image.bytes();
    }

    /** The symbols, read at the first call. A stripped file or a damaged table gives none. */
    public Symbols symbols() {
        Symbols known = symbols;
        if (known == null) {
            List<Symbol> table = SymbolTable.read(image);
            if (bias != 0) {
                table = table.stream()
                        .map(s -> new Symbol(s.name(), s.address() + bias, s.size(), s.function()))
                        .toList();
            }
            known = new Symbols(table);
            symbols = known;
        }
        return known;
    }

    private static void checkHeader(Image image) throws BadElfException {
        require(image.holds(0, HEADER_SIZE), "truncated ELF file: the header is cut short");
        require(image.u8(EI_DATA) == ELFDATA2LSB, "big-endian ELF file, not for RISC-V");
        if (image.u16(E_MACHINE) != EM_RISCV) {
            throw new BadElfException("ELF file for " + machineName(image.u16(E_MACHINE)) + ", not RISC-V");
        }
        require(image.u8(EI_CLASS) != ELFCLASS32, "32-bit ELF file, not RV64");
        require(image.u8(EI_CLASS) == ELFCLASS64, "damaged ELF file: unknown class");
        int type = image.u16(E_TYPE);
        require(type != ET_REL, "ELF object file that has not been linked");
        // Firmware is often position-independent and relocates itself; a shared library has no entry point.
        require(type == ET_EXEC || (type == ET_DYN && image.u64(E_ENTRY) != 0), "ELF file that is not an executable");
    }

    private static List<Segment> readSegments(Image image) throws BadElfException {
        long table = image.u64(E_PHOFF);
        long count = image.u16(E_PHNUM);
        require(count == 0 || image.u16(E_PHENTSIZE) == PROGRAM_HEADER_SIZE, "damaged ELF file: bad program headers");
        require(image.holds(table, count * PROGRAM_HEADER_SIZE), "truncated ELF file: program headers are missing");
        List<Segment> segments = new ArrayList<>();
        for (long i = 0; i < count; i++) {
            long header = table + i * PROGRAM_HEADER_SIZE;
            long type = image.u32(header);
            require(type != PT_INTERP, "dynamically linked ELF file; link it with -static");
            if (type == PT_LOAD && image.u64(header + P_MEMSZ) != 0) {
                require(segments.size() < MAX_SEGMENTS, "ELF file with more than " + MAX_SEGMENTS + " segments");
                segments.add(readSegment(image, header));
            }
        }
        require(!segments.isEmpty(), "ELF file with nothing to load");
        return List.copyOf(segments);
    }

    private static Segment readSegment(Image image, long header) throws BadElfException {
        long fileSize = image.u64(header + P_FILESZ);
        long offset = fileSize == 0 ? 0 : image.u64(header + P_OFFSET);
        long memorySize = image.u64(header + P_MEMSZ);
        long virtual = image.u64(header + P_VADDR);
        long physical = image.u64(header + P_PADDR);
        require(image.holds(offset, fileSize), "truncated ELF file: a segment runs past its end");
        require(fileSize <= memorySize, "damaged ELF file: a segment has an impossible size");
        require(
                !wraps(virtual, memorySize) && !wraps(physical, memorySize),
                "damaged ELF file: a segment runs past the end of the address space");
        long flags = image.u32(header + P_FLAGS);
        return new Segment(
                virtual,
                physical,
                (int) offset,
                (int) fileSize,
                memorySize,
                (flags & PF_R) != 0,
                (flags & PF_W) != 0,
                (flags & PF_X) != 0);
    }

    /** Whether the end of a range would compare below its start, as signed or as unsigned numbers. */
    private static boolean wraps(long start, long size) {
        return (start < 0) != (start + size < 0);
    }

    private static String machineName(int machine) {
        return switch (machine) {
            case 3 -> "x86";
            case 8 -> "MIPS";
            case 20, 21 -> "PowerPC";
            case 40 -> "ARM";
            case 62 -> "x86-64";
            case 183 -> "AArch64";
            case 258 -> "LoongArch";
            default -> "machine type " + machine;
        };
    }

    private static void require(boolean condition, String otherwise) throws BadElfException {
        if (!condition) {
            throw new BadElfException(otherwise);
        }
    }
}
