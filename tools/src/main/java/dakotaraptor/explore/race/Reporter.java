package dakotaraptor.explore.race;

import dakotaraptor.explore.Names;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.vm.elf.Symbol;
import dakotaraptor.vm.elf.Symbols;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/**
 * Names the races and passes each on once. Two are the same if they are between the same instructions, as along an
 * array, or between the same functions at the same address, as for the load and the store of {@code counter++}.
 */
final class Reporter {
    private static final int MOST_RACES = 100;

    private final Consumer<String> notices;
    private final Consumer<Race> races;
    private final Set<Pair> instructions = new HashSet<>();
    private final Set<Pair> functions = new HashSet<>();

    private record Pair(String program, long address, long lower, long higher) {
        static Pair of(ProcessControlBlock process, long address, long one, long other) {
            return new Pair(process.name(), address, Math.min(one, other), Math.max(one, other));
        }
    }

    Reporter(Consumer<String> notices, Consumer<Race> races) {
        this.notices = notices;
        this.races = races;
    }

    void report(
            ProcessControlBlock process, ProcessShadow space, long address, Shadow.Mark earlier, Shadow.Mark later) {
        if (functions.size() > MOST_RACES || !instructions.add(Pair.of(process, 0, earlier.pc, later.pc))) {
            return;
        }
        Symbols names = space.symbols;
        if (!functions.add(Pair.of(process, address, functionOf(names, earlier.pc), functionOf(names, later.pc)))) {
            return;
        }
        if (functions.size() > MOST_RACES) {
            notices.accept("there are more than " + MOST_RACES + " data races; the rest are not shown");
        } else {
            String variable = Names.ofMemory(process, names, address);
            races.accept(
                    new Race(Names.printable(process.toString()), variable, side(names, earlier), side(names, later)));
        }
    }

    private static long functionOf(Symbols names, long pc) {
        Symbol function = names.at(pc);
        return function == null ? pc : function.address();
    }

    private static Race.Side side(Symbols names, Shadow.Mark mark) {
        return new Race.Side(
                mark.tid, mark.kind != Shadow.Kind.READ, mark.size, Names.printable(names.describe(mark.pc)));
    }
}
