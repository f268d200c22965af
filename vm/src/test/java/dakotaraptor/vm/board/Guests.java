package dakotaraptor.vm.board;

import dakotaraptor.vm.device.MemoryMap;
import dakotaraptor.vm.firmware.BootException;
import dakotaraptor.vm.firmware.Guest;
import dakotaraptor.vm.isa.Assembler;
import dakotaraptor.vm.memory.Ram;

/** Small machines with a few lines of assembly in them. The code may use {@code UART} and jump to {@code shutdown}. */
public final class Guests {
    private static final String EPILOGUE = """

            shutdown:
                li t0, 0x100000
                li t1, 0x5555
                sw t1, 0(t0)
            """;

    private Guests() {}

    /** Four MiB on the virtual clock. */
    public static Machine.Builder board() {
        return Machine.builder().memory(4 << 20).clock(ClockKind.VIRTUAL);
    }

    /** Supervisor-mode code, put in place as our own kernel is. */
    public static Machine own(Machine.Builder board, String source) {
        Machine machine = board.build();
        byte[] code = assemble(source, MemoryMap.SUPERVISOR_ENTRY).bytes();
        machine.ram().write(MemoryMap.SUPERVISOR_ENTRY, code, 0, code.length);
        return machine;
    }

    /** Supervisor-mode code, booted as someone else's kernel is. */
    public static Machine kernel(Machine.Builder board, String source) throws BootException {
        return board.boot(Guest.kernel(assemble(source, MemoryMap.SUPERVISOR_ENTRY)));
    }

    /** Machine-mode code. */
    public static Machine firmware(Machine.Builder board, String source) throws BootException {
        return board.boot(Guest.firmware(assemble(source, Ram.BASE)));
    }

    private static Guest.File assemble(String source, long origin) {
        return new Guest.File(
                "guest",
                Assembler.assemble(".equ UART, 0x10000000\n" + source + EPILOGUE, origin)
                        .bytes());
    }
}
