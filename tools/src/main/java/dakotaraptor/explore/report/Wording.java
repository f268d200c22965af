package dakotaraptor.explore.report;

import dakotaraptor.debuginfo.Datum;
import dakotaraptor.inspect.model.Source;
import dakotaraptor.inspect.model.SyncKind;
import dakotaraptor.os.mm.Layout;
import dakotaraptor.os.task.TaskControlBlock;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.IntToLongFunction;
import java.util.function.LongFunction;

/** How an interleaving shows values and calls, by the names that one thread has for them. */
record Wording(Source source, TaskControlBlock task) {
    /** Larger numbers are likely to be addresses or bit patterns. */
    private static final long MOST_DECIMAL = 1L << 32;

    private static final int LONGEST_STRING = 20;
    private static final int EBUSY = 16;
    private static final int ETIMEDOUT = 110;
    private static final long NOT_YET = -2;

    /**
     * A letter for each argument of a function: an int, a long, a string, a function, an object's address, a pointer, a
     * {@code pthread_t}, the id of a mutex, a condition or a semaphore (e), or one to elide (.) or drop (-). With "="
     * its result is always shown, and with "?" if it is not 0.
     */
    private static final Map<String, String> SIGNATURES = signatures(
            "--fp pthread_create",
            "t? pthread_join pthread_tryjoin_np pthread_timedjoin_np pthread_clockjoin_np pthread_detach",
            "oo? pthread_cond_wait pthread_cond_timedwait pthread_cond_clockwait",
            "oil? sem_init",
            "p pthread_exit free",
            "l malloc",
            "ll calloc aligned_alloc",
            "pl realloc",
            "s printf puts fputs perror",
            ".s fprintf __printf_chk",
            "i exit _exit _Exit exit_group exit_process sleep usleep alarm raise",
            "i? close",
            "ii? kill",
            "i.l= read write",
            "s= open exec",
            "= fork vfork wait",
            "i= waitpid waittid semaphore_create",
            "i? wait_thread wait_process",
            "fp thread_create",
            "m? mutex_lock mutex_unlock",
            "m= mutex_trylock",
            "e? semaphore_up semaphore_down",
            "e= semaphore_trydown",
            "cm? condvar_wait",
            "c? condvar_signal condvar_broadcast",
            "- abort pause");

    private static Map<String, String> signatures(String... rows) {
        Map<String, String> signatures = new HashMap<>();
        for (String row : rows) {
            List<String> words = List.of(row.split(" "));
            words.subList(1, words.size()).forEach(name -> signatures.put(name, words.get(0)));
        }
        return Map.copyOf(signatures);
    }

    private static String signatureOf(String function) {
        boolean onAnObject =
                function.matches("(pthread_(mutex|cond|rwlock|spin|barrier|once)|sem_|__atomic_|__sync_).*");
        return SIGNATURES.getOrDefault(function, !onAnObject ? "" : function.startsWith("__") ? "o" : "o?");
    }

    /**
     * The arguments of a call, in brackets.
     *
     * @param threads names the thread that a {@code pthread_t} stands for
     */
    String arguments(String function, IntToLongFunction arguments, LongFunction<String> threads) {
        String signature = signatureOf(function);
        StringJoiner text = new StringJoiner(", ", "(", ")").setEmptyValue(signature.isEmpty() ? "(...)" : "()");
        for (int i = 0; i < signature.length(); i++) {
            long argument = arguments.applyAsLong(i);
            switch (signature.charAt(i)) {
                case 'i' -> text.add(number(argument, Integer.BYTES));
                case 'l' -> text.add(number(argument, Long.BYTES));
                case '.' -> text.add("...");
                case 's' -> text.add(string(argument));
                case 'f' ->
                    text.add(
                            source.info().isProgramCode(argument)
                                    ? source.info().functionAt(argument)
                                    : "...");
                case 'o' -> text.add(addressOf(argument));
                case 'p' -> text.add(Math.abs(argument) < Layout.PAGE_SIZE ? Long.toString(argument) : block(argument));
                case 't' -> text.add(threads.apply(argument));
                case 'm' -> text.add(source.nameOf(task, SyncKind.MUTEX, argument));
                case 'c' -> text.add(source.nameOf(task, SyncKind.CONDVAR, argument));
                case 'e' -> text.add(source.nameOf(task, SyncKind.SEMAPHORE, argument));
                default -> {}
            }
        }
        return text.toString();
    }

    /** What follows a call that has returned: nothing if it merely succeeded. */
    static String result(String function, long result) {
        String signature = signatureOf(function);
        if (function.startsWith("wait") && result == NOT_YET) {
            return ": not yet";
        } else if (!signature.endsWith("=") && (!signature.endsWith("?") || (int) result == 0)) {
            return "";
        } else if (function.startsWith("pthread_") && ((int) result == EBUSY || (int) result == ETIMEDOUT)) {
            return (int) result == EBUSY ? " = EBUSY" : " = ETIMEDOUT";
        }
        return " = " + (int) result;
    }

    /** The low {@code size} bytes, as the variable's type reads them. */
    String value(long bits, int size, Datum datum) {
        int unused = Long.SIZE - size * Byte.SIZE;
        return switch (datum.encoding()) {
            case SIGNED -> Long.toString(bits << unused >> unused);
            case UNSIGNED -> Long.toUnsignedString(bits << unused >>> unused);
            case FLOAT ->
                size == Float.BYTES
                        ? Float.toString(Float.intBitsToFloat((int) bits))
                        : Double.toString(Double.longBitsToDouble(bits));
            case POINTER -> bits == 0 ? "NULL" : source.info().globalAt(bits) != null ? block(bits) : hex(bits);
            case UNKNOWN -> number(bits, size);
        };
    }

    private String addressOf(long address) {
        return address == 0 ? "NULL" : pointerTo(source.lockAt(task, address));
    }

    /** A pointer of unknown type, which is taken to mean the largest thing that begins there. */
    private String block(long address) {
        return pointerTo(source.nameOf(task, address, Integer.MAX_VALUE).name());
    }

    private static String pointerTo(String name) {
        int local = name.indexOf("'s ") < 0 || name.contains("'s stack") ? 0 : name.indexOf("'s ") + "'s ".length();
        if (name.startsWith("*")) {
            return name.substring(1);
        }
        return name.startsWith("0x") || name.startsWith("heap(") ? name : "&" + name.substring(local);
    }

    private String string(long address) {
        String text = source.string(address, LONGEST_STRING + 1);
        String start = text.substring(0, Math.min(text.length(), LONGEST_STRING));
        String quoted = start.replace("\n", "\\n").replace("\"", "\\\"").replaceAll("[^ -~]+", "?");
        return "\"" + quoted + (start.equals(text) ? "\"" : "...\"");
    }

    private static String number(long bits, int size) {
        int unused = Long.SIZE - size * Byte.SIZE;
        long value = bits << unused >> unused;
        return value > -MOST_DECIMAL && value < MOST_DECIMAL ? Long.toString(value) : hex(value);
    }

    private static String hex(long value) {
        return "0x" + Long.toHexString(value);
    }
}
