package dakotaraptor.inspect.model;

import static dakotaraptor.inspect.model.WalkedSpace.hex;

import dakotaraptor.debuginfo.Activation;
import dakotaraptor.debuginfo.Datum;
import dakotaraptor.debuginfo.DebugInfo;
import dakotaraptor.debuginfo.Frame;
import dakotaraptor.debuginfo.Range;
import dakotaraptor.debuginfo.Variable;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/** Finds what a program calls some bytes: a global, a local of any thread, or what one of its pointers leads to. */
final class MemoryNames {
    /** No stack is deeper by default, and no block that is guessed at is larger. */
    private static final long REACH = 8 << 20;

    private static final int POINTER_FRAMES = 12;
    private static final int MOST_POINTERS = 512;
    private static final int MOST_REMEMBERED = 4096;

    LongFunction<@Nullable Block> blocks = address -> null;

    private final Source source;
    private final DebugInfo info;

    /** The pointer that served, or none. A loop along an array would otherwise search again for each element. */
    private final Map<Use, List<Variable>> pointers = new HashMap<>();

    private record Use(TaskControlBlock task, long pc, Block block) {}

    MemoryNames(Source source) {
        this.source = source;
        info = source.info();
    }

    Datum of(TaskControlBlock user, long address, int size) {
        Variable global = info.globalAt(address);
        if (global != null) {
            return info.partOf(global, address, size);
        }
        Block block = blocks.apply(address);
        if (block != null) {
            return inBlock(user, block, address, size);
        }
        Datum local = onAStack(address, size);
        for (Variable pointer : local == null ? pointersOf(user) : List.<Variable>of()) {
            Datum part = info.partThrough(pointer, source, guessBlock(pointer, address), address, size);
            if (part != null) {
                return part;
            }
        }
        return local != null ? local : Datum.untyped(hex(address));
    }

    private Datum inBlock(TaskControlBlock user, Block block, long address, int size) {
        if (pointers.size() == MOST_REMEMBERED) {
            pointers.clear();
        }
        Use use = new Use(user, source.pcOf(user), block);
        List<Variable> remembered = pointers.put(use, List.of());
        for (Variable pointer : remembered != null ? remembered : pointersOf(user)) {
            Datum part = info.partThrough(pointer, source, block.memory(), address, size);
            if (part != null) {
                pointers.put(use, List.of(pointer));
                return part;
            }
        }
        long offset = address - block.memory().start();
        return Datum.untyped("heap(" + block.allocation().top().place() + ")" + (offset == 0 ? "" : "+" + hex(offset)));
    }

    /** The thread's locals, innermost first, and then the globals. */
    private List<Variable> pointersOf(TaskControlBlock user) {
        List<Variable> variables = new ArrayList<>();
        source.unwind(user, source.pcOf(user), POINTER_FRAMES).forEach(call -> variables.addAll(info.localsOf(call)));
        variables.addAll(info.globals());
        return variables.subList(0, Math.min(variables.size(), MOST_POINTERS));
    }

    /** Where nobody has followed the heap. Both glibc's {@code malloc} and ours put a block's size just before it. */
    private Range guessBlock(Variable pointer, long address) {
        long start =
                pointer.value().orElse(source.word(pointer.memory().start()).orElse(0));
        long size = (source.word(start - Long.BYTES).orElse(0) & -Long.BYTES) - Long.BYTES;
        boolean plausible = size > 0 && size < REACH && address >= start && address < start + size;
        return plausible ? new Range(start, start + size) : new Range(address - REACH, address + 1);
    }

    private @Nullable Datum onAStack(long address, int size) {
        TaskControlBlock owner = null;
        long nearest = REACH;
        for (TaskControlBlock task : source.process().tasks()) {
            long above = task.hasExited() ? -1 : address - source.register(task, Reg.SP);
            if (above >= 0 && above < nearest) {
                owner = task;
                nearest = above;
            }
        }
        if (owner == null) {
            return null;
        }
        for (Activation call : source.unwind(owner, source.pcOf(owner), Source.LONG_STACK)) {
            if (address < call.top()) {
                return inFrame(owner, call, address, size);
            }
        }
        return null;
    }

    private Datum inFrame(TaskControlBlock owner, Activation call, long address, int size) {
        Variable local = info.localAt(call, address);
        if (local != null) {
            Datum part = info.partOf(local, address, size);
            return part.named(local.function() + "'s " + part.name());
        }
        Frame frame = info.ownFrameAt(call.pc());
        String whose = frame == null || frame.function().startsWith("0x") ? owner.label() : frame.function();
        return Datum.untyped(whose + "'s stack-" + hex(call.top() - address));
    }
}
