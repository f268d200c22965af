package dakotaraptor.debuginfo;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Finds where the program's variables are. DWARF says so with an expression, and we follow those of one operation: an
 * address, a register, or an offset from a register or from the frame. The others describe what is optimised away.
 */
final class Variables {
    private static final int OP_ADDR = 0x03;
    private static final int OP_REG0 = 0x50;
    private static final int OP_BREG0 = 0x70;
    private static final int OP_FBREG = 0x91;
    private static final int OP_CALL_FRAME_CFA = 0x9c;
    private static final int OP_ADDRX = 0xa1;
    private static final int OP_PLUS_UCONST = 0x23;

    private static final Range NOWHERE = new Range(0, 0);

    private final Dwarf dwarf;
    private final Authorship authorship;
    private final RangeMap<Variable> globals = new RangeMap<>();

    Variables(Dwarf dwarf, Authorship authorship) {
        this.dwarf = dwarf;
        this.authorship = authorship;
        for (Unit unit : dwarf.units()) {
            if (!Malformed.orElse(() -> authorship.isLibrary(unit), true)) {
                unit.entries().forEach(entry -> Malformed.salvage(() -> addIfGlobal(entry)));
            }
        }
    }

    @Nullable
    Variable globalAt(long address) {
        return globals.at(address);
    }

    List<Variable> globals() {
        return globals.entries().stream().map(RangeMap.Entry::value).toList();
    }

    /** Leaves out those of the headers' functions, whose names would mean nothing to the programmer. */
    List<Variable> localsOf(Activation call) {
        List<Entry> scopes = dwarf.scopesAt(call.pc());
        List<Variable> locals = new ArrayList<>();
        Entry function = null;
        for (Entry scope : scopes) {
            function = function == null || scope.tag() != Dw.TAG_LEXICAL_BLOCK ? scope : function;
            if (!authorship.isLibraryFile(function.file())) {
                addLocals(scope, Dwarf.qualifiedName(function), call, frameBase(scopes.get(0), call), locals);
            }
        }
        Collections.reverse(locals);
        return locals;
    }

    /** Those of all the function's blocks, of which some may have ended or not begun. */
    List<Variable> allLocalsOf(Activation call) {
        List<Entry> scopes = dwarf.scopesAt(call.pc());
        List<Variable> locals = new ArrayList<>();
        Deque<Entry> blocks = new ArrayDeque<>(scopes.subList(0, Math.min(1, scopes.size())));
        while (!blocks.isEmpty() && !authorship.isLibraryFile(scopes.get(0).file())) {
            Entry block = blocks.remove();
            addLocals(block, Dwarf.qualifiedName(scopes.get(0)), call, frameBase(scopes.get(0), call), locals);
            block.children.stream()
                    .filter(child -> child.tag() == Dw.TAG_LEXICAL_BLOCK)
                    .forEach(blocks::add);
        }
        return locals;
    }

    private void addIfGlobal(Entry entry) {
        if (entry.tag() != Dw.TAG_VARIABLE || !entry.has(Dw.AT_LOCATION, Form.Meaning.BLOCK)) {
            return;
        }
        Cursor in = entry.block(Dw.AT_LOCATION);
        int operation = in.u8();
        if (operation != OP_ADDR && operation != OP_ADDRX) {
            return;
        }
        long address = operation == OP_ADDR ? in.u64() : entry.unit.indexedAddress(in.uleb());
        if (in.hasMore()) {
            // Clang may merge a file's variables into one, and give each an offset.
            Malformed.unless(in.u8() == OP_PLUS_UCONST);
            address += in.uleb();
        }
        if (address != 0 && !in.hasMore() && !entry.name().isEmpty()) {
            Range memory = new Range(address, address + Types.sizeOf(entry.type()));
            globals.add(
                    memory, new Variable(Dwarf.qualifiedName(entry), "", memory, OptionalLong.empty(), entry.type()));
        }
    }

    private static void addLocals(
            Entry scope, String function, Activation call, OptionalLong frameBase, List<Variable> locals) {
        for (Entry entry : scope.children) {
            boolean isVariable = entry.tag() == Dw.TAG_VARIABLE || entry.tag() == Dw.TAG_FORMAL_PARAMETER;
            Cursor in = isVariable ? AddressLists.expressionAt(entry, Dw.AT_LOCATION, call.pc()) : Cursor.empty();
            if (!in.hasMore() || entry.name().isEmpty() || entry.name().startsWith("__")) {
                continue;
            }
            int operation = in.u8();
            OptionalLong value = call.register(operation - OP_REG0);
            OptionalLong base = operation == OP_FBREG ? frameBase : call.register(operation - OP_BREG0);
            long address = base.isPresent() ? base.getAsLong() + in.sleb() : 0;
            if (!in.hasMore() && (value.isPresent() || base.isPresent())) {
                Range memory = base.isPresent() ? new Range(address, address + Types.sizeOf(entry.type())) : NOWHERE;
                locals.add(new Variable(entry.name(), function, memory, value, entry.type()));
            }
        }
    }

    private static OptionalLong frameBase(Entry function, Activation call) {
        Cursor in = AddressLists.expressionAt(function, Dw.AT_FRAME_BASE, call.pc());
        int operation = in.hasMore() ? in.u8() : 0;
        return operation == OP_CALL_FRAME_CFA ? OptionalLong.of(call.top()) : call.register(operation - OP_REG0);
    }
}
