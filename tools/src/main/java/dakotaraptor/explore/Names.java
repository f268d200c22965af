package dakotaraptor.explore;

import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.vm.elf.Symbol;
import dakotaraptor.vm.elf.Symbols;

/** What reports call a program's memory. */
public final class Names {
    private static final int STACK_SPACING = Layout.PAGE_SIZE + Layout.USER_STACK_SIZE;

    private Names() {}

    /** Such as "counter", "table+0x10", "heap+0x20" or "thread 0's stack-0x48". The process must be alive. */
    public static String ofMemory(ProcessControlBlock process, Symbols symbols, long address) {
        long stacks = process.mainThread().res().ustackBase();
        if (address >= Layout.HEAP_BASE) {
            return "heap+0x" + Long.toHexString(address - Layout.HEAP_BASE);
        } else if (address >= stacks) {
            long belowTop = Layout.USER_STACK_SIZE - (address - stacks) % STACK_SPACING;
            return "thread " + (address - stacks) / STACK_SPACING + "'s stack-0x" + Long.toHexString(belowTop);
        }
        return printable(symbols.describe(address));
    }

    /** The function that holds {@code pc}, or else the address. */
    public static String ofFunction(Symbols symbols, long pc) {
        Symbol function = symbols.at(pc);
        return function == null ? "0x" + Long.toHexString(pc) : printable(function.name());
    }

    /** Text from the guest, without the control characters that a terminal would obey. */
    public static String printable(String text) {
        StringBuilder safe = new StringBuilder(text);
        for (int i = 0; i < safe.length(); i++) {
            if (Character.isISOControl(safe.charAt(i))) {
                safe.setCharAt(i, safe.charAt(i) == '\t' ? ' ' : '?');
            }
        }
        return safe.toString();
    }
}
