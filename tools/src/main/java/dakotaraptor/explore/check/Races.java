package dakotaraptor.explore.check;

import dakotaraptor.debuginfo.DebugInfo;
import dakotaraptor.debuginfo.Frame;
import dakotaraptor.debuginfo.Variable;
import dakotaraptor.inspect.model.Block;
import dakotaraptor.inspect.model.CallStack;
import dakotaraptor.inspect.model.Source;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Puts races and uses of freed memory into words, each once. Two races are the same if they are between the same lines,
 * as along an array, or between the same functions at the same address, as for the load and the store of {@code
 * counter++}.
 */
final class Races {
    private static final int MOST_PAIRS = 1 << 14;

    /** The headers' functions that work on atomic types, in C++ and in Rust. */
    private static final List<String> ATOMIC_FUNCTIONS = List.of("std::__atomic", "std::atomic", "core::sync::atomic");

    private final Scene scene;
    private final Set<Pair> instructions = new HashSet<>();
    private final Set<String> functions = new HashSet<>();

    private record Pair(
            DebugInfo program,
            long earlier,
            long later,
            @Nullable CallStack earlierCallers,
            @Nullable CallStack laterCallers) {}

    Races(Scene scene) {
        this.scene = scene;
    }

    void found(Timeline thread, long address, Shadow.Mark earlier, Shadow.Mark later) {
        Source source = thread.space.source;
        DebugInfo info = source.info();
        if (instructions.size() == MOST_PAIRS
                || !instructions.add(new Pair(info, earlier.pc, later.pc, earlier.callers, later.callers))) {
            return;
        }
        int size = Math.min(Math.min(earlier.size, later.size), Long.BYTES);
        if (later.kind != Shadow.Kind.FREE && isAtomic(thread, address, size, earlier.pc, later.pc)) {
            return;
        }
        CallStack first = earlier.callers == null ? new CallStack(info, earlier.pc) : earlier.callers.at(earlier.pc);
        CallStack second = scene.stackAt(thread, later.pc);
        String between = either(first.top().function(), second.top().function());
        if (!functions.add(source.process().name() + " " + address + " " + between)) {
            return;
        }
        Variable global = info.globalAt(address);
        String key = (global == null ? "" : global.name() + " ") + either(lineOf(first), lineOf(second));
        scene.warn(Warning.Kind.RACE, key, thread.space, () -> {
            String name = source.nameOf(thread.task, address, size).name();
            List<Warning.Act> acts = new ArrayList<>(List.of(act(earlier, first), act(later, second)));
            Block block = source.blockAt(address);
            if (block != null) {
                acts.add(allocation(block));
            }
            String danger = later.kind == Shadow.Kind.FREE ? ", which can be a use after free," : "";
            return new Scene.Words(name, "data race on " + name + danger, acts);
        });
    }

    void usedAfterFree(Timeline thread, Heap.Freed freed, long address, int size, String what, CallStack where) {
        String key = lineOf(where) + " " + lineOf(freed.release());
        scene.warn(Warning.Kind.USE_AFTER_FREE, key, thread.space, () -> {
            String name = thread.space
                    .source
                    .nameOf(thread.task, address, Math.min(size, Long.BYTES))
                    .name();
            return new Scene.Words(
                    name,
                    "use after free of " + name,
                    List.of(
                            thread.who.act(what, where),
                            freed.who().act("had freed the block", freed.release()),
                            allocation(freed.block())));
        });
    }

    static String verb(Shadow.Kind kind, int size) {
        if (kind == Shadow.Kind.FREE) {
            return "frees the block";
        }
        return (kind == Shadow.Kind.READ ? "reads " : "writes ") + bytes(size);
    }

    /** A relaxed load or store is a plain instruction, so only its function, its type or else its other uses tell. */
    private static boolean isAtomic(Timeline thread, long address, int size, long one, long other) {
        Source source = thread.space.source;
        boolean byFunction = isInAtomicFunction(source.info(), one) && isInAtomicFunction(source.info(), other);
        Variable global = source.info().globalAt(address);
        boolean byUse = global != null && !global.isTyped() && thread.space.shadow.wasWrittenAtomically(address);
        return byFunction || byUse || source.nameOf(thread.task, address, size).atomic();
    }

    private static boolean isInAtomicFunction(DebugInfo info, long pc) {
        return ATOMIC_FUNCTIONS.stream().anyMatch(info.framesAt(pc).get(0).function()::startsWith);
    }

    private static Warning.Act act(Shadow.Mark mark, CallStack stack) {
        String call = mark.kind == Shadow.Kind.FREE ? "" : stack.libraryCall();
        String what = verb(mark.kind, mark.size) + (call.isEmpty() ? "" : " with " + call);
        return new Warning.Act(
                mark.who.tid, mark.who.does(what, stack), stack, mark.size, mark.kind != Shadow.Kind.READ);
    }

    private static Warning.Act allocation(Block block) {
        String text = "thread " + block.tid() + " allocated the block of " + bytes(block.size());
        return new Warning.Act(block.tid(), text, block.allocation());
    }

    private static String bytes(long size) {
        return size + (size == 1 ? " byte" : " bytes");
    }

    /** Without debug information, a function stands for its lines. */
    static String lineOf(CallStack stack) {
        Frame top = stack.top();
        return top.hasLine() ? top.place() : top.function();
    }

    private static String either(String one, String other) {
        return one.compareTo(other) < 0 ? one + " " + other : other + " " + one;
    }
}
