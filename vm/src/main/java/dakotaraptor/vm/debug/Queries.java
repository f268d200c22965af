package dakotaraptor.vm.debug;

import dakotaraptor.vm.isa.Reg;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Answers the {@code q} packets, by which gdb learns about the target without changing it. */
final class Queries {
    private static final String FEATURES = "PacketSize=" + Integer.toHexString(PacketCodec.MAX_PACKET)
            + ";QStartNoAckMode+;qXfer:features:read+;qXfer:threads:read+;qXfer:libraries:read+"
            + ";swbreak+;hwbreak+;vContSupported+";
    private static final int THREADS_PER_PACKET = 500;
    private static final int TEXT_PER_PACKET = 1000;

    private final Debuggee debuggee;
    private final Registers registers;
    private final Consumer<String> send;

    // Answers that take several packets.
    private String document = "";
    private final Deque<GuestThread> unlisted = new ArrayDeque<>();
    private final Deque<String> unasked = new ArrayDeque<>();
    private final Map<String, Long> symbols = new HashMap<>();

    Queries(Debuggee debuggee, Registers registers, Consumer<String> send) {
        this.debuggee = debuggee;
        this.registers = registers;
        this.send = send;
    }

    /** The reply to {@code qNAME:ARGUMENTS}, which is empty for a query that we do not know. */
    String answer(String name, String arguments) {
        return switch (name) {
            case "Supported" -> FEATURES;
            case "Attached" -> "1"; // So that quitting gdb leaves the machine running.
            case "Xfer" -> transfer(Hex.fields(arguments, 5));
            case "fThreadInfo" -> {
                unlisted.clear();
                unlisted.addAll(debuggee.threads());
                yield listThreads();
            }
            case "sThreadInfo" -> listThreads();
            case "Symbol" -> exchangeSymbols(Hex.fields(arguments, 2));
            case "GetTLSAddr" -> threadLocal(Hex.fields(arguments, 3));
            case "Rcmd" -> {
                print(debuggee.monitor(Hex.text(arguments)));
                yield "OK";
            }
            default -> "";
        };
    }

    /** Shows lines of text in gdb, which takes them while it waits for a stop or for a monitor command. */
    void print(String text) {
        String lines = text.isEmpty() || text.endsWith("\n") ? text : text + "\n";
        for (int at = 0; at < lines.length(); at += TEXT_PER_PACKET) {
            send.accept("O" + Hex.ofText(lines.substring(at, Math.min(lines.length(), at + TEXT_PER_PACKET))));
        }
    }

    /** Takes an object, an operation, an annex, an offset and a length. */
    private String transfer(String[] fields) {
        String object = fields[0];
        if (!fields[1].equals("read")
                || !List.of("features", "threads", "libraries").contains(object)) {
            return "";
        }
        if (object.equals("features") && !fields[2].equals("target.xml")) {
            return "E00";
        }
        int offset = Integer.parseUnsignedInt(fields[3], 16);
        if (offset == 0) {
            document = switch (object) {
                case "threads" -> TargetDescription.threads(debuggee.threads());
                case "libraries" -> TargetDescription.libraries(debuggee.libraries());
                default -> TargetDescription.registers(registers);
            };
        }
        int start = (int) Math.min(Integer.toUnsignedLong(offset), document.length());
        int end = (int)
                Math.min(start + Integer.toUnsignedLong(Integer.parseUnsignedInt(fields[4], 16)), document.length());
        return (end == document.length() ? "l" : "m") + document.substring(start, end);
    }

    /** Takes a thread, an offset and a module. A static program has one module, whose variables begin at tp. */
    private String threadLocal(String[] fields) {
        for (GuestThread thread : debuggee.threads()) {
            if (thread.id() == Hex.number(fields[0])) {
                return Long.toHexString(thread.register(Reg.TP) + Hex.number(fields[1]));
            }
        }
        return "E01";
    }

    private String listThreads() {
        StringBuilder reply = new StringBuilder();
        for (int i = 0; i < THREADS_PER_PACKET && !unlisted.isEmpty(); i++) {
            reply.append(i == 0 ? 'm' : ',')
                    .append(Integer.toHexString(unlisted.remove().id()));
        }
        return reply.isEmpty() ? "l" : reply.toString();
    }

    /** gdb opens with an empty name whenever it has loaded a file, and then answers with an address and a name. */
    private String exchangeSymbols(String[] fields) {
        if (fields[1].isEmpty()) {
            symbols.clear();
            unasked.clear();
            unasked.addAll(debuggee.telltaleSymbols());
        } else if (!unasked.isEmpty()) {
            String name = unasked.remove();
            if (!fields[0].isEmpty()) {
                symbols.put(name, Hex.number(fields[0]));
            }
        }
        if (!unasked.isEmpty()) {
            return "qSymbol:" + Hex.ofText(unasked.element());
        }
        debuggee.recognise(Map.copyOf(symbols));
        return "OK";
    }
}
