package dakotaraptor.explore.call;

import dakotaraptor.debuginfo.DebugInfo;
import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.elf.Segment;
import dakotaraptor.vm.elf.Symbol;
import dakotaraptor.vm.elf.Symbols;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Instruction;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.isa.Shape;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.LongStream;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.eclipse.collections.impl.set.mutable.primitive.LongHashSet;
import org.jspecify.annotations.Nullable;

/**
 * The library code in one program: where it is, and which functions it has. A program without symbols has none, and is
 * all its own. It remembers what it has looked up, so only one host thread may use it.
 */
public final class Library {
    private static final Function NONE = new Function(0, "", Routine.OTHER);

    private static final List<String> WRAPPERS = List.of(
            "mtx_",
            "cnd_",
            "thrd_",
            "__mtx_",
            "__cnd_",
            "__thrd_",
            "call_once",
            "__call_once",
            "_ZNSt18condition_variable",
            "_ZNSt6thread4join",
            "_ZNSt6thread6detach",
            "_ZNSt6thread15_M_start");

    private static final int RECENT = 2048;

    private final DebugInfo info;
    private final Symbols symbols;
    private final LongObjectHashMap<Function> functions = new LongObjectHashMap<>();
    private final Map<Routine, Long> entries = new EnumMap<>(Routine.class);

    private final long[] recentEntries = new long[RECENT];
    private final @Nullable Function[] recentFunctions = new Function[RECENT];
    private final LongHashSet tightLoops = new LongHashSet();
    private final LongHashSet counterReads = new LongHashSet();

    /** The starts and ends of the program's own code, in turn. */
    private final long[] ownCode;

    record Function(long entry, String name, Routine routine) {}

    Library(DebugInfo info) {
        this.info = info;
        symbols = info.elf().symbols();
        ownCode = info.programCode().stream()
                .flatMapToLong(range -> LongStream.of(range.start(), range.end()))
                .toArray();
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
        for (int i = 0; i < ownCode.length; i += 2) {
            if (pc < ownCode[i + 1]) {
                return pc >= ownCode[i];
            }
        }
        return false;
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

    /** Whether the program's own instruction here is a {@link #isTightLoop} or {@link #isCounterRead}. Ask first. */
    boolean isOddity(long pc) {
        if (isOwn(pc)) {
            Instruction instruction = instructionAt(pc);
            Shape shape = instruction.op().shape();
            if ((instruction.op() == Op.JAL || shape == Shape.BRANCH) && instruction.imm() == 0) {
                tightLoops.add(pc);
            } else if (shape == Shape.CSR && instruction.imm() >= Csr.CYCLE) {
                counterReads.add(pc);
            }
        }
        return isTightLoop(pc) || isCounterRead(pc);
    }

    /** Whether the instruction jumps to itself. */
    boolean isTightLoop(long pc) {
        return !tightLoops.isEmpty() && tightLoops.contains(pc);
    }

    boolean isCounterRead(long pc) {
        return !counterReads.isEmpty() && counterReads.contains(pc);
    }

    /** The function that starts at exactly this address, be it the program's or a library's. */
    @Nullable
    Function functionAt(long entry) {
        int slot = (int) (entry >> 1) & (RECENT - 1);
        if (recentEntries[slot] != entry) {
            recentEntries[slot] = entry;
            recentFunctions[slot] = lookUp(entry);
        }
        return recentFunctions[slot];
    }

    private @Nullable Function lookUp(long entry) {
        Function function = functions.get(entry);
        if (function == null) {
            Symbol symbol = symbols.at(entry);
            boolean starts = symbol != null && symbol.function() && symbol.address() == entry;
            function = symbol != null && starts
                    ? new Function(entry, info.functionAt(entry), byPrefix(symbol.name()))
                    : NONE;
            functions.put(entry, function);
        }
        return function.entry() == 0 ? null : function;
    }

    private static Routine byPrefix(String name) {
        boolean atomic = name.startsWith("__atomic_") || name.startsWith("__sync_") || name.startsWith("libat_");
        return atomic ? Routine.ATOMIC : WRAPPERS.stream().anyMatch(name::startsWith) ? Routine.WRAPPER : Routine.OTHER;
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
