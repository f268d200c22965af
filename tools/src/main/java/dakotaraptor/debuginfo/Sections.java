package dakotaraptor.debuginfo;

import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.elf.Segment;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.zip.InflaterInputStream;

/** The sections of an ELF file by their names, and its code by its addresses. One that is damaged is empty. */
final class Sections {
    /** The most that a compressed section may hold. */
    private static final int MOST_INFLATED = 128 << 20;

    private static final int E_SHOFF = 40;
    private static final int E_SHNUM = 60;
    private static final long HEADER_SIZE = 64;
    private static final int SHF_COMPRESSED = 0x800;
    private static final int ELFCOMPRESS_ZLIB = 1;

    private final ElfFile elf;
    private final Cursor file;
    private final Map<String, Header> headers = new HashMap<>();
    private final Map<String, Cursor> contents = new HashMap<>();

    private record Header(long name, long flags, long address, long offset, long size) {}

    Sections(ElfFile elf) {
        this.elf = elf;
        file = new Cursor(elf.bytes(), 0, elf.bytes().length);
        Malformed.salvage(this::readHeaders);
    }

    /** A cursor at {@code position} in the section. */
    Cursor at(String name, long position) {
        return contents.computeIfAbsent(name, unused -> Malformed.orElse(() -> read(name), Cursor.empty()))
                .at(position);
    }

    /** Where the section is loaded, or 0. */
    long addressOf(String name) {
        Header header = headers.get(name);
        return header == null ? 0 : header.address();
    }

    /** The instructions from {@code address} to the end of their segment, if any. */
    Cursor codeAt(long address) {
        for (Segment segment : elf.segments()) {
            long offset = address - segment.virtualAddress();
            if (segment.executable() && offset >= 0 && offset < segment.fileSize()) {
                int start = segment.fileOffset();
                return new Cursor(elf.bytes(), start + (int) offset, start + segment.fileSize());
            }
        }
        return Cursor.empty();
    }

    /** A linker leaves the descriptions of the functions that it drops, and gives them the address 0 or 1. */
    boolean isCode(long address) {
        return address > 1 && codeAt(address).hasMore();
    }

    private void readHeaders() {
        long table = file.at(E_SHOFF).u64();
        Cursor counts = file.at(E_SHNUM);
        int count = counts.u16();
        Cursor names = contentOf(header(table, counts.u16()));
        for (int i = 0; i < count; i++) {
            Header header = header(table, i);
            headers.put(Malformed.orElse(() -> names.at(header.name()).string(), ""), header);
        }
    }

    private Header header(long table, int index) {
        Cursor in = file.at(table + index * HEADER_SIZE);
        long name = in.u32();
        in.skip(Integer.BYTES);
        return new Header(name, in.u64(), in.u64(), in.u64(), in.u64());
    }

    private Cursor read(String name) {
        Header header = headers.get(name);
        if (header == null) {
            return Cursor.empty();
        }
        return (header.flags() & SHF_COMPRESSED) == 0 ? contentOf(header) : inflate(contentOf(header));
    }

    private Cursor contentOf(Header header) {
        file.at(header.offset()).skip(header.size());
        return new Cursor(elf.bytes(), (int) header.offset(), (int) (header.offset() + header.size()));
    }

    private static Cursor inflate(Cursor in) {
        Malformed.unless(in.u32() == ELFCOMPRESS_ZLIB);
        in.skip(Integer.BYTES);
        long size = in.u64();
        in.skip(Long.BYTES);
        Malformed.unless(size >= 0 && size <= MOST_INFLATED);
        try (InputStream stream = new InflaterInputStream(new ByteArrayInputStream(in.rest()))) {
            byte[] bytes = stream.readNBytes((int) size);
            return new Cursor(bytes, 0, bytes.length);
        } catch (IOException damage) {
            return Cursor.empty();
        }
    }
}
