package dakotaraptor.debuginfo;

import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** A variable, at one moment: it is either in memory or in a register. {@link DebugInfo#partOf} names its parts. */
public final class Variable {
    private final String name;
    private final String function;
    private final Range memory;
    private final OptionalLong value;
    private final @Nullable Entry type;

    Variable(String name, String function, Range memory, OptionalLong value, @Nullable Entry type) {
        this.name = name;
        this.function = function;
        this.memory = memory;
        this.value = value;
        this.type = type;
    }

    static Variable untyped(String name, long address, long size) {
        return new Variable(name, "", new Range(address, address + size), OptionalLong.empty(), null);
    }

    public String name() {
        return name;
    }

    /** Whether debug information describes it, and not only a symbol. */
    public boolean isTyped() {
        return type != null;
    }

    /** The function that it is a local of, or nothing. */
    public String function() {
        return function;
    }

    /** Empty if it is in a register. */
    public Range memory() {
        return memory;
    }

    /** Its value, if it is in a register. */
    public OptionalLong value() {
        return value;
    }

    @Nullable
    Entry type() {
        return type;
    }
}
