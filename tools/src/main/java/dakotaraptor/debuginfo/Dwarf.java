package dakotaraptor.debuginfo;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The units of a program, and the functions and scopes in them, by address. A damaged unit is left out. */
final class Dwarf {
    /** How many classes and namespaces a name is qualified by. */
    /** GCC makes a function of each parallel region, and names it so after the one that holds it. */
    private static final String OPENMP_REGION = "._omp_fn.";

    private static final int MOST_QUALIFIERS = 16;

    private final Sections sections;
    private final RangeMap<Unit> byOffset = new RangeMap<>();
    private final RangeMap<Unit> byCode = new RangeMap<>();
    private final Map<Long, Map<Long, Abbreviation>> tables = new HashMap<>();
    private final Map<Unit, RangeMap<Entry>> functions = new HashMap<>();

    Dwarf(Sections sections) {
        this.sections = sections;
        Malformed.salvage(() -> {
            Cursor in = sections.at(".debug_info", 0);
            while (in.hasMore()) {
                long start = in.position();
                Cursor body = in.takeRecord();
                Malformed.salvage(() -> add(new Range(start, in.position()), body));
            }
        });
    }

    private void add(Range place, Cursor body) {
        Unit unit = new Unit(sections, place.start(), body, this::table, byOffset::at);
        byOffset.add(place, unit);
        unit.root.ranges().forEach(range -> byCode.add(range, unit));
    }

    private Map<Long, Abbreviation> table(long offset) {
        return tables.computeIfAbsent(offset, unused -> Abbreviation.readTable(sections.at(".debug_abbrev", offset)));
    }

    List<Unit> units() {
        return byOffset.entries().stream().map(RangeMap.Entry::value).toList();
    }

    @Nullable
    Unit unitAt(long pc) {
        return byCode.at(pc);
    }

    /** The functions of the unit that have code of their own. */
    RangeMap<Entry> functionsOf(Unit unit) {
        return functions.computeIfAbsent(unit, unused -> {
            RangeMap<Entry> found = new RangeMap<>();
            for (Entry entry : unit.entries()) {
                if (entry.tag() == Dw.TAG_SUBPROGRAM) {
                    Malformed.salvage(() -> entry.ranges().forEach(range -> found.add(range, entry)));
                }
            }
            return found;
        });
    }

    /** The function that holds {@code pc}, then each block and inlined call around it, going inwards. */
    List<Entry> scopesAt(long pc) {
        List<Entry> scopes = new ArrayList<>();
        Unit unit = unitAt(pc);
        Entry scope = unit == null ? null : functionsOf(unit).at(pc);
        while (scope != null) {
            scopes.add(scope);
            scope = innerScope(scope, pc);
        }
        return scopes;
    }

    private static @Nullable Entry innerScope(Entry scope, long pc) {
        for (Entry child : scope.children) {
            boolean isBlock = child.tag() == Dw.TAG_LEXICAL_BLOCK;
            if ((isBlock || child.tag() == Dw.TAG_INLINED_SUBROUTINE) && child.covers(pc)) {
                return child;
            }
            // A block may give no addresses, and still hold scopes that do.
            Entry deeper = isBlock && child.ranges().isEmpty() ? innerScope(child, pc) : null;
            if (deeper != null) {
                return deeper;
            }
        }
        return null;
    }

    /** Such as {@code bank::Account::withdraw} or {@code main::lambda}, with no arguments of templates. */
    static String qualifiedName(Entry entry) {
        String name = CxxName.withoutTemplates(entry.name());
        if (name.contains(OPENMP_REGION)) {
            return CxxName.demangle(name.substring(0, name.indexOf(OPENMP_REGION)));
        }
        Entry scope = entry.declaration().parent;
        for (int i = 0; scope != null && scope.parent != null && i < MOST_QUALIFIERS; i++) {
            String outer = CxxName.withoutTemplates(scope.name());
            if (outer.isEmpty() && name.equals("operator()")) {
                name = CxxName.LAMBDA;
            } else if (!outer.isEmpty() && !CxxName.isUnspoken(outer)) {
                name = outer + "::" + name;
            }
            scope = scope.declaration().parent;
        }
        return name;
    }
}
