package dakotaraptor.inspect.model;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;

/** Writes a system call as its caller would have, such as {@code write(fd=1, buffer="hi\n", length=3)}. */
public final class SyscallText {
    private static final int MOST_BYTES_SHOWN = 32;
    private static final Set<String> IN_HEX =
            Set.of("buffer", "fds", "argv", "status", "entry", "arg", "flags", "mask");

    private SyscallText() {}

    /** The call that a thread has just entered. */
    public static String of(TaskControlBlock task, long number) {
        Syscall call = Syscall.of(number);
        if (call == null) {
            return "syscall " + number;
        }
        StringJoiner text = new StringJoiner(", ", call.label() + "(", ")");
        List<String> parameters = call.parameters();
        for (int i = 0; i < parameters.size(); i++) {
            text.add(parameters.get(i) + "="
                    + argument(task, call, parameters.get(i), task.trapCx().x(Reg.A0 + i)));
        }
        return text.toString();
    }

    private static String argument(TaskControlBlock task, Syscall call, String name, long value) {
        UserMemory memory = task.process().memorySet().user();
        try {
            if (name.equals("path")) {
                return quote(memory.readString(value, Limits.PATH_BYTES));
            }
            long length = task.trapCx().x(Reg.A2);
            if (call == Syscall.WRITE && name.equals("buffer") && length >= 0) {
                byte[] start = new byte[(int) Math.min(length, MOST_BYTES_SHOWN)];
                memory.read(value, start, 0, start.length);
                return quote(start) + (length > start.length ? "..." : "");
            }
        } catch (Failure unreadable) {
            return WalkedSpace.hex(value);
        }
        return IN_HEX.contains(name) ? WalkedSpace.hex(value) : Long.toString(value);
    }

    /** A C string in ASCII, so that a guest's bytes cannot steer the terminal. */
    private static String quote(byte[] bytes) {
        StringBuilder text = new StringBuilder("\"");
        for (byte b : bytes) {
            switch (b) {
                case '\n' -> text.append("\\n");
                case '"', '\\' -> text.append('\\').append((char) b);
                default -> text.append(b >= ' ' && b <= '~' ? (char) b : String.format(Locale.ROOT, "\\x%02x", b));
            }
        }
        return text.append('"').toString();
    }
}
