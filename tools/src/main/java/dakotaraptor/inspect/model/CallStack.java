package dakotaraptor.inspect.model;

import dakotaraptor.debuginfo.DebugInfo;
import dakotaraptor.debuginfo.Frame;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The calls that a thread was in at one moment. It holds only addresses, and finds the words when it is asked. */
public final class CallStack {
    private static final int MOST_LINES = 5;

    private final DebugInfo info;
    private final long[] pcs;

    /** The first address is the instruction's own, and each other lies inside a call. */
    public CallStack(DebugInfo info, long... pcs) {
        this.info = info;
        this.pcs = pcs;
    }

    public long pc() {
        return pcs[0];
    }

    /** The instruction as a function and an offset, such as {@code withdraw+0x1c}. */
    public String symbol() {
        long offset = info.framesAt(pc()).get(0).offset();
        return info.functionAt(pc()) + (offset == 0 ? "" : "+0x" + Long.toHexString(offset));
    }

    /** The same callers, around another instruction of the innermost function. */
    public CallStack at(long pc) {
        long[] moved = pcs.clone();
        moved[0] = pc;
        return new CallStack(info, moved);
    }

    /** The frames that the programmer wrote, innermost first. If there is none, the innermost that there is. */
    public List<Frame> frames() {
        List<Frame> own = new ArrayList<>();
        for (long pc : pcs) {
            info.framesAt(pc).stream().filter(Frame::own).forEach(own::add);
        }
        return own.isEmpty() ? List.of(info.framesAt(pc()).get(0)) : own;
    }

    /** The first of {@link #frames}. */
    public Frame top() {
        for (long pc : pcs) {
            Frame own = info.ownFrameAt(pc);
            if (own != null) {
                return own;
            }
        }
        return info.framesAt(pc()).get(0);
    }

    /** The library function that the program has called, or nothing while it runs its own code. */
    public String libraryCall() {
        int depth = libraryDepth();
        if (depth == 0 || depth == pcs.length) {
            return "";
        }
        String callee = info.calleeBefore(pcs[depth] + 1);
        String name = callee.isEmpty()
                        || info.isProgramCode(
                                info.elf().symbols().address(callee).orElse(-1))
                ? info.functionAt(pcs[depth - 1])
                : callee;
        return name.startsWith("__assert_fail") ? "assert" : name;
    }

    /** Whether any of the functions, be it inlined or a header's, has a name that begins so. */
    public boolean passesThrough(String prefix) {
        return Arrays.stream(pcs)
                .mapToObj(info::framesAt)
                .flatMap(List::stream)
                .anyMatch(frame -> frame.function().startsWith(prefix));
    }

    /** The functions that do the work of that call, innermost first. */
    List<String> libraryFunctions() {
        return Arrays.stream(pcs, 0, libraryDepth()).mapToObj(info::functionAt).toList();
    }

    private int libraryDepth() {
        int depth = 0;
        while (depth < pcs.length && !info.isProgramCode(pcs[depth])) {
            depth++;
        }
        return depth;
    }

    /** {@code at bank.c:9 in both}, {@code from bank.c:19 in main}, and so on. A recursion takes one line. */
    public List<String> lines() {
        List<Frame> frames = frames();
        List<String> lines = new ArrayList<>();
        int next = 0;
        while (next < frames.size() && lines.size() < MOST_LINES) {
            int first = next;
            String place = frames.get(first).describe();
            do {
                next++;
            } while (first > 0
                    && next < frames.size()
                    && frames.get(next).describe().equals(place));
            lines.add((first == 0 ? "at " : "from ") + place + (next - first > 1 ? ", again and again" : ""));
        }
        if (next < frames.size()) {
            lines.add("from further calls");
        }
        return lines;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof CallStack stack && info == stack.info && Arrays.equals(pcs, stack.pcs);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(pcs);
    }
}
