package dakotaraptor.explore.call;

import dakotaraptor.debuginfo.DebugInfo;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.elf.Segment;
import dakotaraptor.vm.elf.Symbol;
import dakotaraptor.vm.elf.Symbols;
import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Instruction;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Reg;
import java.util.EnumMap;
import java.util.Map;
import java.util.OptionalLong;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The library code in one program: where it is, and which functions it has. A program without symbols has none, and is
 * all its own. It remembers what it has looked up, so only one host thread may use it.
 */
public final class Library {
    private static final Function NONE = new Function(0, "", Routine.OTHER);

    private final DebugInfo info;
    private final Symbols symbols;
    private final LongObjectHashMap<Function> functions = new LongObjectHashMap<>();
    private final Map<Routine, Long> entries = new EnumMap<>(Routine.class);

    record Function(long entry, String name, Routine routine) {}

    Library(DebugInfo info) {
        this.info = info;
        symbols = info.elf().symbols();
        for (Routine routine : Routine.values()) {
            for (String name : routine.names()) {
                long entry = symbols.address(name).orElse(0);
                if (entry != 0 && !isOwn(entry)) {
                    functions.getIfAbsentPut(entry, new Function(entry, name, routine));
                    entries.putIfAbsent(routine, entry);
                }
            }
        }
    }

    public ElfFile elf() {
        return info.elf();
    }

    /** Whether the instruction is the program's own. */
    public boolean isOwn(long pc) {
        return info.isProgramCode(pc);
    }

    /** Where the routine's first name is, if the program has been linked with it. */
    public OptionalLong entryOf(Routine routine) {
        Long entry = entries.get(routine);
        return entry == null ? OptionalLong.empty() : OptionalLong.of(entry);
    }

    /** Whether control can pass between the program and a library here: at a function's start, or after a call. */
    boolean isLandmark(long pc) {
        return functionAt(pc) != null
                || isCall(pc - Short.BYTES, Short.BYTES)
                || isCall(pc - Integer.BYTES, Integer.BYTES);
    }

    /** The function that starts at exactly this address, be it the program's or a library's. */
    @Nullable
    Function functionAt(long entry) {
        Function function = functions.get(entry);
        if (function == null) {
            Symbol symbol = symbols.at(entry);
            boolean starts = symbol != null && symbol.function() && symbol.address() == entry;
            function = symbol != null && starts
                    ? new Function(entry, info.functionAt(entry), byPrefix(symbol.name()))
                    : NONE;
            functions.put(entry, function);
        }
        return function.equals(NONE) ? null : function;
    }

    private static Routine byPrefix(String name) {
        boolean atomic = name.startsWith("__atomic_") || name.startsWith("__sync_") || name.startsWith("libat_");
        return atomic ? Routine.ATOMIC : Routine.OTHER;
    }

    /** Bytes that only look like a call do no harm: nothing returns to the place after them. */
    private boolean isCall(long address, int length) {
        Instruction instruction = instructionAt(address);
        return instruction.length() == length
                && (instruction.op() == Op.JAL || instruction.op() == Op.JALR)
                && instruction.rd() == Reg.RA;
    }

    /** The instruction as it is in the file, or an illegal one where the file has no code. */
    public Instruction instructionAt(long address) {
        int bits = 0;
        for (Segment segment : info.elf().segments()) {
            long offset = address - segment.virtualAddress();
            if (segment.executable() && offset >= 0 && offset < segment.fileSize()) {
                int start = segment.fileOffset() + (int) offset;
                for (int i = (int) Math.min(Integer.BYTES, segment.fileSize() - offset) - 1; i >= 0; i--) {
                    bits = bits << Byte.SIZE | Byte.toUnsignedInt(elf().bytes()[start + i]);
                }
                break;
            }
        }
        return Decoder.decode(bits);
    }
}
