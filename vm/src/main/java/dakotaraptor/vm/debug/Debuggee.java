package dakotaraptor.vm.debug;

import java.util.List;
import java.util.Map;

/** What the debugger needs to be told about the software on the hart. Every call is on the machine's thread. */
public interface Debuggee {
    /** The threads to show, the current one among them. */
    List<GuestThread> threads();

    /** The thread that has the hart. Cheap, since it is asked at each instruction of a step. */
    GuestThread current();

    /** The thread to show first when the user interrupts. */
    default GuestThread focus() {
        return current();
    }

    /** Whether the guest has started far enough for a debugger to be waited for. */
    default boolean hasStarted() {
        return true;
    }

    /** Whether every thread's registers make sense at this instruction. An interrupted guest runs on until they do. */
    default boolean isSettled() {
        return true;
    }

    /** Whether breakpoints and watchpoints apply to the code that is running. */
    default boolean isInScope() {
        return true;
    }

    /** Symbols to ask gdb for, in order to recognise the program that the user has loaded into it. */
    default List<String> telltaleSymbols() {
        return List.of();
    }

    /** Takes the addresses of those of the {@link #telltaleSymbols} that gdb knows. */
    default void recognise(Map<String, Long> addresses) {}

    /** ELF files of the host's with more symbols for gdb to load, each with its number of allocated sections. */
    default Map<String, Integer> libraries() {
        return Map.of();
    }

    /** Answers gdb's {@code monitor} command. */
    String monitor(String commandLine);
}
