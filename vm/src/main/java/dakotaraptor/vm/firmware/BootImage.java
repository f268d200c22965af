package dakotaraptor.vm.firmware;

import dakotaraptor.vm.elf.BadElfException;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.elf.Segment;
import dakotaraptor.vm.elf.Symbols;
import dakotaraptor.vm.memory.Ram;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;

/**
 * A firmware or kernel file and where in physical memory it goes. An ELF file says so itself; any other file is a raw
 * image, which goes where it is told and is entered at its first byte.
 */
final class BootImage {
    private static final int LINUX_HEADER_SIZE = 64;
    private static final int LINUX_SIZE_AT = 16;
    private static final int LINUX_MAGIC_AT = 56;
    private static final int LINUX_MAGIC = 0x0543_5352; // "RSC\5"

    private final String name;
    private final byte[] bytes;
    private final List<Segment> segments;
    private final long entry;
    private final Symbols symbols;

    private BootImage(String name, byte[] bytes, List<Segment> segments, long entry, Symbols symbols) {
        this.name = name;
        this.bytes = bytes;
        this.segments = segments;
        this.entry = entry;
        this.symbols = symbols;
    }

    static BootImage of(Guest.File file, long rawAddress) throws BootException {
        byte[] bytes = file.bytes();
        if (!ElfFile.hasMagic(bytes)) {
            return raw(file, rawAddress);
        }
        try {
            ElfFile elf = ElfFile.parse(bytes);
            return new BootImage(file.name(), bytes, withoutStrayHeaders(elf), elf.entry(), elf.symbols());
        } catch (BadElfException e) {
            throw new BootException(file.name(), String.valueOf(e.getMessage()));
        }
    }

    /** The bytes of a file as they are, even if it is ELF. */
    static BootImage raw(Guest.File file, long address) throws BootException {
        byte[] bytes = file.bytes();
        if (bytes.length == 0) {
            throw new BootException(file.name(), "the file is empty");
        }
        Segment all = new Segment(address, address, 0, bytes.length, bytes.length, true, true, true);
        return new BootImage(file.name(), bytes, List.of(all), address, new Symbols(List.of()));
    }

    /** Told only where the text starts, a linker puts the file's own headers just below it, and so below RAM. */
    private static List<Segment> withoutStrayHeaders(ElfFile elf) {
        List<Segment> kept = new ArrayList<>();
        for (Segment segment : elf.segments()) {
            long below = Ram.BASE - segment.physicalAddress();
            if (below <= 0 || segment.fileOffset() != 0 || Math.min(below, segment.memorySize()) > Ram.PAGE_SIZE) {
                kept.add(segment);
            } else if (below < segment.fileSize()) {
                kept.add(new Segment(
                        segment.virtualAddress() + below,
                        Ram.BASE,
                        (int) below,
                        segment.fileSize() - (int) below,
                        segment.memorySize() - below,
                        segment.readable(),
                        segment.writable(),
                        segment.executable()));
            }
        }
        return kept;
    }

    String name() {
        return name;
    }

    /** The physical address of the first instruction. */
    long entry() {
        return physical(entry);
    }

    /** The physical address of a symbol. */
    OptionalLong address(String symbol) {
        OptionalLong virtual = symbols.address(symbol);
        return virtual.isPresent() ? OptionalLong.of(physical(virtual.getAsLong())) : virtual;
    }

    /** The address after all that the image needs. A raw Linux kernel's header says how much that is. */
    long end() {
        long end = Ram.BASE;
        for (Segment segment : segments) {
            end = Math.max(end, segment.physicalAddress() + segment.memorySize());
        }
        ByteBuffer header = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
        if (bytes.length >= LINUX_HEADER_SIZE && header.getInt(LINUX_MAGIC_AT) == LINUX_MAGIC) {
            end = Math.max(end, entry + Math.min(header.getLong(LINUX_SIZE_AT), Ram.MAX_SIZE));
        }
        return end;
    }

    boolean overlaps(long address, long size) {
        for (Segment segment : segments) {
            long start = segment.physicalAddress();
            if (address < start + segment.memorySize() && start < address + size) {
                return true;
            }
        }
        return false;
    }

    boolean overlaps(BootImage other) {
        for (Segment segment : segments) {
            if (other.overlaps(segment.physicalAddress(), segment.memorySize())) {
                return true;
            }
        }
        return false;
    }

    void checkFits(long ramSize) throws BootException {
        for (Segment segment : segments) {
            requireInRam(ramSize, segment.physicalAddress(), segment.memorySize());
        }
        requireInRam(ramSize, entry(), Short.BYTES);
        if (entry() % Short.BYTES != 0) {
            throw new BootException(name, "the entry point is at an odd address");
        }
    }

    /** Copies the image into RAM, which it fits and which is still all zeroes. */
    void load(Ram ram) {
        for (Segment segment : segments) {
            ram.write(segment.physicalAddress(), bytes, segment.fileOffset(), segment.fileSize());
        }
    }

    private void requireInRam(long ramSize, long address, long size) throws BootException {
        if (address < Ram.BASE || size > Ram.BASE + ramSize - address) {
            boolean moreWouldDo = address >= Ram.BASE && size <= Ram.BASE + Ram.MAX_SIZE - address;
            throw new BootException(
                    name,
                    String.format(
                            "needs memory at 0x%x-0x%x, but RAM is at 0x%x-0x%x; %s",
                            address,
                            address + size,
                            Ram.BASE,
                            Ram.BASE + ramSize,
                            moreWouldDo ? "give it more with --memory" : "is it a kernel for this board?"));
        }
    }

    private long physical(long virtual) {
        for (Segment segment : segments) {
            long offset = virtual - segment.virtualAddress();
            if (offset >= 0 && offset < segment.memorySize()) {
                return segment.physicalAddress() + offset;
            }
        }
        return virtual;
    }
}
