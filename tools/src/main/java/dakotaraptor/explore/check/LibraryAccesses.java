package dakotaraptor.explore.check;

import dakotaraptor.explore.call.Call;
import dakotaraptor.explore.call.Calls;
import dakotaraptor.explore.call.Routine;
import dakotaraptor.explore.check.Shadow.Kind;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the common functions of a C library do to the memory that a program hands them. It counts as done by the line
 * that calls, so {@code printf("%s", freed)} and two threads' {@code strcpy} into one buffer are both found.
 */
final class LibraryAccesses implements Calls.Listener {
    /** Only so much of a string is checked. */
    private static final int LONGEST_STRING = 1024;

    /** A conversion of {@code printf}: its flags and width, its precision, and its letter. */
    private static final Pattern CONVERSION = Pattern.compile("%([-+ #'\\d*$]*)(\\.[\\d*]*)?[hlLjzt]*(.)");

    private final Scene scene;
    private final Accesses accesses;

    LibraryAccesses(Scene scene, Accesses accesses) {
        this.scene = scene;
        this.accesses = accesses;
    }

    @Override
    public void entered(TaskControlBlock task, Call call) {
        Timeline thread = scene.threadOf(task);
        long first = call.argument(0);
        long second = call.argument(1);
        if (call.routine().family() == Routine.Family.SYNC) {
            if (LibraryOrdering.takesObject(call.routine())) {
                accesses.byCallOnObject(thread, call, first);
            }
            return;
        } else if (!call.isOutermost()) {
            return;
        }
        switch (call.name()) {
            case "memcpy", "memmove" -> {
                accesses.byCall(thread, call, Kind.READ, second, call.argument(2));
                accesses.byCall(thread, call, Kind.WRITE, first, call.argument(2));
            }
            case "memset" -> accesses.byCall(thread, call, Kind.WRITE, first, call.argument(2));
            case "memcmp", "bcmp", "strcmp", "strncmp" -> {
                // They may stop at the first byte.
                long least = call.name().equals("strcmp") ? 1 : Math.min(1, call.argument(2));
                accesses.byCall(thread, call, Kind.READ, first, least);
                accesses.byCall(thread, call, Kind.READ, second, least);
            }
            case "strcpy", "stpcpy" -> accesses.byCall(thread, call, Kind.WRITE, first, read(thread, call, second));
            case "strncpy" -> accesses.byCall(thread, call, Kind.WRITE, first, call.argument(2));
            case "strcat" -> {
                long end = first + read(thread, call, first) - 1;
                accesses.byCall(thread, call, Kind.WRITE, end, read(thread, call, second));
            }
            case "strlen", "strdup", "puts", "fputs" -> read(thread, call, first);
            case "fwrite" -> accesses.byCall(thread, call, Kind.READ, first, second * call.argument(2));
            case "printf" -> readFormatted(thread, call, 0);
            case "fprintf", "sprintf" -> readFormatted(thread, call, 1);
            case "snprintf" -> readFormatted(thread, call, 2);
            default -> {}
        }
    }

    @Override
    public void returned(TaskControlBlock task, Call call, long result) {
        boolean bounded = call.name().equals("snprintf");
        if (call.isOutermost() && (bounded || call.name().equals("sprintf"))) {
            long size = bounded ? Math.min(result + 1, call.argument(1)) : result + 1;
            accesses.byCall(scene.threadOf(task), call, Kind.WRITE, call.argument(0), size);
        }
    }

    /** Every argument after the format goes in an integer register, for as long as those last. */
    private void readFormatted(Timeline thread, Call call, int format) {
        String text = thread.space.source.string(call.argument(format), LONGEST_STRING);
        Matcher conversion = CONVERSION.matcher(text.indexOf('s') < 0 ? "" : text);
        for (int register = Reg.A1 + format; register <= Reg.A7 && conversion.find(); ) {
            if (conversion.group().chars().anyMatch(letter -> letter == '*' || letter == '$' || letter == 'L')) {
                return;
            } else if (conversion.group().endsWith("s") && conversion.group(2) == null) {
                read(thread, call, scene.hart.register(register));
            }
            register += conversion.group().endsWith("%") || conversion.group().endsWith("m") ? 0 : 1;
        }
    }

    /** Checks the reading of a string, and returns its size with its NUL. */
    private long read(Timeline thread, Call call, long address) {
        long size = thread.space.source.string(address, LONGEST_STRING).length() + 1L;
        accesses.byCall(thread, call, Kind.READ, address, size);
        return size;
    }
}
