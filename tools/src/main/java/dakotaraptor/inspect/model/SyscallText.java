package dakotaraptor.inspect.model;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.mm.UserMemory;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.isa.Reg;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;

/** Writes a system call as its caller would have, such as {@code write(fd=1, buffer="hi\n", length=3)}. */
public final class SyscallText {
    private static final int MOST_BYTES_SHOWN = 32;
    private static final int MOST_PATH_BYTES = 255;
    private static final Set<String> IN_HEX =
            Set.of("buffer", "fds", "argv", "status", "entry", "arg", "flags", "mask");
    private static final Set<String> LINUX_IN_HEX = Set.of(
            ("action old set info timeout time remaining vector stack tls parent_tid child_tid envp usage limit zone"
                            + " event protection request operation bits")
                    .split(" "));

    private SyscallText() {}

    /** The call that a thread has just entered. */
    public static String of(TaskControlBlock task, long number) {
        SystemCall call = SystemCall.of(task, number);
        StringJoiner text = new StringJoiner(", ", call.label() + "(", ")");
        List<String> parameters = call.parameters();
        for (int i = 0; i < parameters.size(); i++) {
            text.add(parameters.get(i) + "="
                    + argument(task, call, parameters.get(i), task.trapCx().x(Reg.A0 + i)));
        }
        return text.toString();
    }

    private static String argument(TaskControlBlock task, SystemCall call, String name, long value) {
        UserMemory memory = task.process().memorySet().observed();
        try {
            if (name.startsWith("path")) {
                return quote(memory.readString(value, call.isLinux() ? MOST_PATH_BYTES : Limits.PATH_BYTES));
            }
            long length = task.trapCx().x(Reg.A2);
            if (call.label().equals("write") && name.equals("buffer") && length >= 0) {
                byte[] start = new byte[(int) Math.min(length, MOST_BYTES_SHOWN)];
                memory.read(value, start, 0, start.length);
                return quote(start) + (length > start.length ? "..." : "");
            }
        } catch (Failure unreadable) {
            return WalkedSpace.hex(value);
        }
        boolean isAddress = call.isLinux() && (name.startsWith("address") || LINUX_IN_HEX.contains(name));
        return isAddress || IN_HEX.contains(name) ? WalkedSpace.hex(value) : Long.toString(value);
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
