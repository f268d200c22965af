package dakotaraptor.vm.debug;

import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.debug.Breakpoints.Kind;
import dakotaraptor.vm.debug.Breakpoints.Point;
import dakotaraptor.vm.debug.Debugger.Stop;
import dakotaraptor.vm.memory.Ram;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * One gdb's conversation with a machine, in all-stop mode. It runs on the machine's thread, and serves commands only
 * while the machine stands still. A malformed command gets an error reply, and an unknown one an empty reply.
 */
final class GdbSession {
    /** The way back to gdb. */
    interface Peer {
        void send(String packet);

        void hangUp();
    }

    private static final String OK = "OK";
    private static final String INVALID = "E16";
    private static final String FAULT = "E0e";
    private static final String NO_ROOM = "E1c";

    private final Machine machine;
    private final Debuggee debuggee;
    private final Debugger debugger;
    private final Peer peer;
    private final Registers registers;
    private final Queries queries;

    /** What came while the machine was running, as the first commands of a new connection do. */
    private final Queue<String> early = new ArrayDeque<>();

    private boolean awaitsStop;
    private boolean over;

    /** The thread whose registers and memory are meant, or null for the one that stopped. */
    private @Nullable GuestThread selected;

    GdbSession(Machine machine, Debuggee debuggee, Debugger debugger, Peer peer) {
        this.machine = machine;
        this.debuggee = debuggee;
        this.debugger = debugger;
        this.peer = peer;
        registers = new Registers(machine.hart());
        queries = new Queries(debuggee, registers, peer::send);
    }

    void receive(String packet) {
        if (early.size() < PacketCodec.MAX_BACKLOG && !packet.equals(PacketCodec.INTERRUPT)) {
            early.add(packet);
        }
        serve();
    }

    void stopped(Stop stop) {
        selected = null;
        if (awaitsStop) {
            awaitsStop = false;
            peer.send(describe(stop));
        }
        serve();
    }

    /** Shows a line in gdb, if gdb is listening. */
    void print(String text) {
        if (awaitsStop) {
            queries.print(text);
        }
    }

    void exited(int status) {
        if (awaitsStop) {
            peer.send("W" + Hex.ofByte(status));
        }
    }

    boolean isOver() {
        return over;
    }

    private void serve() {
        while (debugger.stop() != null && !early.isEmpty() && !over) {
            String packet = early.remove();
            String reply;
            try {
                reply = packet.isEmpty() ? "" : execute(packet.charAt(0), packet.substring(1));
            } catch (IllegalArgumentException malformed) {
                reply = INVALID;
            }
            if (reply != null) {
                peer.send(reply);
            }
            if (over) {
                peer.hangUp();
            }
        }
    }

    /** Returns the reply, or null if there is none until the machine stops again. */
    private @Nullable String execute(char command, String rest) {
        return switch (command) {
            case '?' -> describe(new Stop(Debugger.SIGTRAP, stop().thread(), ""));
            case 'q' -> query(rest);
            case 'H' -> select(rest);
            case 'T' -> find(rest) == null ? INVALID : OK;
            case 'g' -> readRegisters();
            case 'G' -> writeRegisters(rest);
            case 'p' -> Hex.ofRegister(thread().register(registerNumber(rest)));
            case 'P' -> writeRegister(Hex.fields(rest, 2));
            case 'm' -> readMemory(Hex.fields(rest, 2));
            case 'M' -> writeMemory(Hex.fields(rest, 3));
            case 'Z', 'z' -> changeBreakpoint(command == 'Z', Hex.fields(rest, 3));
            case 'c', 's' -> resumeAt(command, rest);
            case 'C', 'S' -> resumeAt(Character.toLowerCase(command), "");
            case 'v' -> verbose(rest);
            case 'D' -> detach();
            case 'k' -> kill(null);
            default -> "";
        };
    }

    private static String describe(Stop stop) {
        return "T" + Hex.ofByte(stop.signal()) + "thread:"
                + Integer.toHexString(stop.thread().id()) + ";" + stop.detail();
    }

    private String query(String text) {
        String[] parts = text.split("[:,]", 2);
        String arguments = parts.length == 2 ? parts[1] : "";
        return switch (parts[0]) {
            case "C" -> "QC" + Integer.toHexString(thread().id());
            case "ThreadExtraInfo" -> Hex.ofText(require(arguments).state());
            default -> queries.answer(parts[0], arguments);
        };
    }

    private @Nullable String verbose(String text) {
        if (text.equals("Cont?")) {
            return "vCont;c;C;s;S;r";
        } else if (text.startsWith("Cont;")) {
            return resume(text.substring("Cont;".length()).split(";"));
        }
        return text.startsWith("Kill") ? kill(OK) : "";
    }

    private String select(String text) {
        if (text.startsWith("g")) {
            selected = isEveryThread(text.substring(1)) ? null : require(text.substring(1));
        }
        return OK;
    }

    private String readRegisters() {
        StringBuilder values = new StringBuilder();
        for (int number = 0; number <= Registers.PC; number++) {
            values.append(Hex.ofRegister(thread().register(number)));
        }
        return values.toString();
    }

    private String writeRegisters(String values) {
        boolean written = values.length() == (Registers.PC + 1) * Hex.REGISTER_DIGITS;
        for (int number = 0; written && number <= Registers.PC; number++) {
            int at = number * Hex.REGISTER_DIGITS;
            written = thread().setRegister(number, Hex.register(values.substring(at, at + Hex.REGISTER_DIGITS)));
        }
        return written ? OK : INVALID;
    }

    private String writeRegister(String[] fields) {
        return thread().setRegister(registerNumber(fields[0]), Hex.register(fields[1])) ? OK : INVALID;
    }

    private int registerNumber(String digits) {
        long number = Hex.number(digits);
        if (!registers.exists(number)) {
            throw new IllegalArgumentException("no such register");
        }
        return (int) number;
    }

    /** Only RAM is shown, since reading a device's register may change the device. */
    private String readMemory(String[] fields) {
        long address = Hex.number(fields[0]);
        long length = Hex.number(fields[1]);
        Ram ram = machine.ram();
        StringBuilder bytes = new StringBuilder();
        for (int i = 0; i < length && bytes.length() < PacketCodec.MAX_PACKET; i++) {
            long physical = thread().translate(address + i);
            long value = ram.contains(physical, 1) ? ram.load(physical, 1) & 0xff : thread().untouchedByte(address + i);
            if (value < 0) {
                break;
            }
            bytes.append(Hex.ofByte(value));
        }
        return bytes.isEmpty() ? FAULT : bytes.toString();
    }

    /** Writes all of the bytes or none, whatever the pages' permissions. */
    private String writeMemory(String[] fields) {
        long address = Hex.number(fields[0]);
        byte[] bytes = Hex.bytes(fields[2]);
        if (bytes.length != Hex.number(fields[1])) {
            return INVALID;
        }
        long[] physical = new long[bytes.length];
        for (int i = 0; i < bytes.length; i++) {
            thread().touch(address + i);
            physical[i] = thread().translate(address + i);
            if (!machine.ram().contains(physical[i], 1)) {
                return FAULT;
            }
        }
        for (int i = 0; i < bytes.length; i++) {
            machine.ram().store(physical[i], 1, bytes[i]);
        }
        return OK;
    }

    private String changeBreakpoint(boolean set, String[] fields) {
        Kind kind = Kind.of(fields[0]);
        if (kind == null) {
            return "";
        }
        Point point = new Point(kind, Hex.number(fields[1]), Hex.number(fields[2]));
        if (set) {
            return debugger.breakpoints.add(point) ? OK : NO_ROOM;
        }
        debugger.breakpoints.remove(point);
        return OK;
    }

    private @Nullable String resumeAt(char action, String address) {
        if (!address.isEmpty() && !thread().setRegister(Registers.PC, Hex.number(address))) {
            return INVALID;
        }
        return resume(action + ":" + Integer.toHexString(thread().id()), "c");
    }

    /** Each action is a letter, its arguments and perhaps a thread. Signals are not the debugger's to deliver. */
    private @Nullable String resume(String... actions) {
        SingleStep step = null;
        GuestThread named = null;
        for (String action : actions) {
            String[] parts = action.split(":", 2);
            named = parts.length == 1 || isEveryThread(parts[1]) ? null : require(parts[1]);
            boolean ranges = action.startsWith("r");
            if (step == null && (ranges || action.startsWith("s") || action.startsWith("S"))) {
                String[] range = Hex.fields(ranges ? parts[0].substring(1) : "0,0", 2);
                GuestThread thread = named == null ? thread() : named;
                step = new SingleStep(machine.hart(), debuggee, thread, Hex.number(range[0]), Hex.number(range[1]));
            }
        }
        awaitsStop = true;
        debugger.resume(step, actions.length == 1 ? named : null);
        return null;
    }

    private String detach() {
        over = true;
        debugger.detach();
        return OK;
    }

    private @Nullable String kill(@Nullable String reply) {
        over = true;
        debugger.kill();
        return reply;
    }

    private Stop stop() {
        return Objects.requireNonNull(debugger.stop(), "the machine is running");
    }

    private GuestThread thread() {
        return selected != null ? selected : stop().thread();
    }

    private static boolean isEveryThread(String id) {
        return id.equals("-1") || id.equals("0");
    }

    private GuestThread require(String id) {
        GuestThread thread = find(id);
        if (thread == null) {
            throw new IllegalArgumentException("no such thread");
        }
        return thread;
    }

    private @Nullable GuestThread find(String id) {
        long number = Hex.number(id);
        for (GuestThread thread : debuggee.threads()) {
            if (thread.id() == number) {
                return thread;
            }
        }
        return null;
    }
}
