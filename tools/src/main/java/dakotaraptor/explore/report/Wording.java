package dakotaraptor.explore.report;

import dakotaraptor.explore.Names;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.elf.Symbol;
import dakotaraptor.vm.elf.Symbols;
import dakotaraptor.vm.isa.Reg;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** How an interleaving shows values, system calls and places. */
final class Wording {
    /** Our linker script puts this between a program's own code and the C library's. */
    private static final String LIBRARY_START = "__library_start";

    /** A function of no more bytes does nothing but make a system call for its caller. */
    private static final int WRAPPER_BYTES = 24;

    /** Larger numbers are likely to be addresses or bit patterns. */
    private static final long MOST_DECIMAL = 1L << 32;

    private static final Set<String> POINTERS = Set.of("path", "fds", "buffer", "argv", "status", "arg");
    private static final long NOT_YET = -2;
    private static final int STDOUT = 1;
    private static final int STDERR = 2;

    private Wording() {}

    static boolean isInLibrary(Symbols symbols, long pc) {
        return pc >= symbols.address(LIBRARY_START).orElse(Long.MAX_VALUE);
    }

    /** The program's function that makes the system call at {@code pc}, or nothing if that cannot be told. */
    static String caller(Symbols symbols, long pc, long returnAddress) {
        Symbol function = symbols.at(pc);
        Symbol caller = symbols.at(returnAddress - 1);
        boolean serves = isInLibrary(symbols, pc) || (function != null && function.size() <= WRAPPER_BYTES);
        long place = serves && caller != null && caller.function() ? returnAddress - 1 : pc;
        return isInLibrary(symbols, place) ? "" : Names.ofFunction(symbols, place);
    }

    /** Whether the call that the hart is about to make helps to follow a run. What it prints is shown apart. */
    static boolean isWorthALine(Syscall call, Hart hart) {
        return switch (call) {
            case YIELD, GET_TIME, GETTID, GETPID, ISATTY, SBRK, MUTEX_CREATE, CONDVAR_CREATE -> false;
            case WRITE -> hart.register(Reg.A0) != STDOUT && hart.register(Reg.A0) != STDERR;
            default -> true;
        };
    }

    /** The call that the hart is about to make, without the arguments that are only addresses. */
    static String call(Symbols symbols, Syscall call, Hart hart) {
        StringJoiner text = new StringJoiner(", ", call.label() + "(", ")");
        List<String> parameters = call.parameters();
        for (int i = 0; i < parameters.size(); i++) {
            long argument = hart.register(Reg.A0 + i);
            if (parameters.get(i).equals("entry")) {
                text.add(isInLibrary(symbols, argument) ? "" : Names.ofFunction(symbols, argument));
            } else if (!POINTERS.contains(parameters.get(i))) {
                text.add(value(argument, Long.BYTES));
            }
        }
        return text.toString();
    }

    /** What follows a call that has returned: nothing if it merely succeeded. */
    static String result(@Nullable Syscall call, long result) {
        if (call == null) {
            return "";
        }
        return switch (call) {
            case WAITTID, WAITPID -> result == NOT_YET ? ": not yet" : " = " + result;
            case SEMAPHORE_CREATE, MUTEX_TRYLOCK, SEMAPHORE_TRYDOWN, READ -> " = " + result;
            case WRITE -> result < 0 ? " = " + result : "";
            default -> result == 0 ? "" : " = " + result;
        };
    }

    /** The low {@code size} bytes, as a signed number. */
    static String value(long bits, int size) {
        int unused = Long.SIZE - size * Byte.SIZE;
        long value = bits << unused >> unused;
        return value > -MOST_DECIMAL && value < MOST_DECIMAL ? Long.toString(value) : "0x" + Long.toHexString(value);
    }
}
