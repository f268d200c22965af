package dakotaraptor.debuginfo;

import dakotaraptor.vm.elf.ElfFile;
import dakotaraptor.vm.elf.Symbol;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that one program's file says about its source. Making one costs nothing: each part is read when it is first
 * asked for. Threads may share it, and no method throws, whatever the file holds.
 *
 * <p>Code is of three kinds. The programmer's <i>own</i> lines and the <i>headers'</i> inline functions and templates,
 * which are compiled with them, together are the <i>program's code</i>. The rest is a <i>library's</i>.
 */
public final class DebugInfo {
    private final ElfFile elf;

    // What these hold is read under this object's lock.
    private final Lazy<Sections> sections;
    private final Lazy<Functions> functions;
    private final Lazy<Dwarf> dwarf;
    private final Lazy<Authorship> authorship;
    private final Lazy<Variables> variables;
    private final Lazy<Unwinder> unwinder;
    private final Lazy<BookLines> bookLines;

    private final Map<Long, List<Frame>> frames = new ConcurrentHashMap<>();

    public DebugInfo(ElfFile elf) {
        this(elf, "");
    }

    /** The name finds the lines of the book's own programs, which are kept apart from them. */
    DebugInfo(ElfFile elf, String name) {
        this.elf = elf;
        bookLines = new Lazy<>(this, () -> new BookLines(name, elf));
        sections = new Lazy<>(this, () -> new Sections(elf));
        functions = new Lazy<>(this, () -> new Functions(sections.get()));
        dwarf = new Lazy<>(this, () -> new Dwarf(sections.get()));
        authorship = new Lazy<>(this, () -> new Authorship(elf, functions.get(), dwarf.get()));
        variables = new Lazy<>(this, () -> new Variables(dwarf.get(), authorship.get()));
        unwinder = new Lazy<>(this, () -> new Unwinder(sections.get(), functions.get()));
    }

    public ElfFile elf() {
        return elf;
    }

    /** The program's code, in ascending ranges of which there are seldom more than three. */
    public List<Range> programCode() {
        return authorship.get().programCode();
    }

    public boolean isProgramCode(long pc) {
        for (Range range : programCode()) {
            if (pc < range.end()) {
                return pc >= range.start();
            }
        }
        return false;
    }

    /** The function whose code holds {@code pc}, by the name that a program would call it; or else the address. */
    public String functionAt(long pc) {
        Functions.Function function = functions.get().at(pc);
        Symbol symbol = elf.symbols().at(pc);
        if (function != null && (symbol == null || !isRust(function, symbol))) {
            return readable(function.name());
        }
        return symbol == null ? hex(pc) : readable(symbol.name());
    }

    /** Every name that the linker has for the function that holds {@code pc}. */
    public List<String> namesAt(long pc) {
        Functions.Function function = functions.get().at(pc);
        return function == null ? List.of() : function.names();
    }

    /**
     * The function that is called by the instruction before {@code returnAddress}, or nothing if that goes by a
     * pointer. The callee's frame would not tell, since it may have jumped on to another.
     */
    public synchronized String calleeBefore(long returnAddress) {
        long entry = Malformed.orElse(() -> Prologues.calleeBefore(sections.get(), returnAddress), 0L);
        return functions.get().at(entry) == null ? "" : functionAt(entry);
    }

    /** The place of an instruction, then of each inlined call that it is in, going outwards. There is at least one. */
    public List<Frame> framesAt(long pc) {
        List<Frame> known = frames.get(pc);
        if (known == null) {
            known = readFrames(pc);
            frames.put(pc, known);
        }
        return known;
    }

    /** The innermost of {@link #framesAt} that the programmer wrote, if any. */
    public @Nullable Frame ownFrameAt(long pc) {
        for (Frame frame : framesAt(pc)) {
            if (frame.own()) {
                return frame;
            }
        }
        return null;
    }

    /**
     * The calls that a thread is in, innermost first, as far as they can be followed and {@code most} at most.
     *
     * @param registers x0 to x31
     */
    public List<Activation> unwind(long pc, long[] registers, GuestMemory memory, int most) {
        return unwinder.get().unwind(pc, registers, memory, most);
    }

    /** The global or static variable that holds {@code address}, by debug information or else by its symbol. */
    public synchronized @Nullable Variable globalAt(long address) {
        Variable described = variables.get().globalAt(address);
        Symbol symbol = elf.symbols().at(address);
        if (described != null || symbol == null || symbol.function()) {
            return described;
        }
        return Variable.untyped(readable(symbol.name()), symbol.address(), symbol.size());
    }

    /** The program's global and static variables that debug information describes. */
    public synchronized List<Variable> globals() {
        return variables.get().globals();
    }

    /** The variables that are in scope in a call, the innermost first. */
    public synchronized List<Variable> localsOf(Activation call) {
        return Malformed.orElse(() -> variables.get().localsOf(call), List.of());
    }

    /** The local that holds the address. If none is in scope, it is one that was: another thread may still use it. */
    public synchronized @Nullable Variable localAt(Activation call, long address) {
        List<Variable> all = Malformed.orElse(() -> variables.get().allLocalsOf(call), List.of());
        return Stream.concat(localsOf(call).stream(), all.stream())
                .filter(local -> local.memory().contains(address))
                .findFirst()
                .orElse(null);
    }

    /** Names the {@code size} bytes at {@code address} inside the variable, such as {@code seats[2].taken}. */
    public synchronized Datum partOf(Variable variable, long address, int size) {
        return new Types(authorship.get()).partOf(variable, address, size);
    }

    /**
     * Names those bytes through a pointer to {@code block} that the variable is or holds, such as {@code queue->head}.
     * Gives null if it has none.
     */
    public synchronized @Nullable Datum partThrough(
            Variable variable, GuestMemory memory, Range block, long address, int size) {
        return new Types(authorship.get()).partThrough(variable, memory, block, address, size);
    }

    private synchronized List<Frame> readFrames(long pc) {
        Functions.Function function = functions.get().at(pc);
        Symbol symbol = elf.symbols().at(pc);
        long offset = function != null ? pc - function.code().start() : symbol != null ? pc - symbol.address() : 0;
        List<Frame> described = Malformed.orElse(() -> describedFrames(pc, offset), List.of());
        if (!described.isEmpty()) {
            return described;
        }
        // An odd address stands for a call, which is known by where it returns to.
        boolean named = function != null || symbol != null;
        String name = named ? functionAt(pc) : hex(pc + (pc & 1));
        Frame bare = new Frame(
                name, named ? offset + (pc & 1) : 0, "", 0, isProgramCode(pc) && !Authorship.isLibraryName(name));
        return List.of(bare.own() ? bookLines.get().place(bare, pc) : bare);
    }

    /** Each inlined call's entry says from which line of the function around it it was made. */
    private List<Frame> describedFrames(long pc, long offset) {
        Unit unit = dwarf.get().unitAt(pc);
        LineTable.Position position = unit == null ? null : unit.lines().at(pc);
        if (unit == null || position == null) {
            return List.of();
        }
        List<Entry> scopes = dwarf.get().scopesAt(pc);
        Collections.reverse(scopes);
        List<Frame> found = new ArrayList<>();
        for (Entry scope : scopes) {
            if (scope.tag() != Dw.TAG_LEXICAL_BLOCK) {
                found.add(frame(pc, offset, scope.name().isEmpty() ? "" : Dwarf.qualifiedName(scope), position));
                position = new LineTable.Position(
                        unit.lines().file(scope.number(Dw.AT_CALL_FILE, -1)), (int) scope.number(Dw.AT_CALL_LINE, 0));
            }
        }
        return found.isEmpty() ? List.of(frame(pc, offset, "", position)) : List.copyOf(found);
    }

    private Frame frame(long pc, long offset, String function, LineTable.Position position) {
        String name = function.isEmpty() ? functionAt(pc) : function;
        boolean own =
                isProgramCode(pc) && !authorship.get().isLibraryFile(position.file()) && !name.startsWith("std::");
        return new Frame(name, offset, position.file(), position.line(), own);
    }

    /** The symbols have undone Rust's mangling, which otherwise passes for that of C++. */
    private static boolean isRust(Functions.Function function, Symbol symbol) {
        return function.name().startsWith("_ZN") && !symbol.name().startsWith("_Z");
    }

    /** Without what the optimiser adds to the name of a copy, as in {@code work.constprop.0}. */
    private static String readable(String name) {
        int dot = name.indexOf('.');
        return CxxName.demangle(RustName.demangle(dot > 0 && !name.contains("::") ? name.substring(0, dot) : name));
    }

    private static String hex(long address) {
        return "0x" + Long.toHexString(address);
    }
}
