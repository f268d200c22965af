package dakotaraptor.view;

import dakotaraptor.debuginfo.Activation;
import dakotaraptor.debuginfo.DebugInfo;
import dakotaraptor.debuginfo.Frame;
import dakotaraptor.inspect.model.WalkedSpace;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.elf.Symbols;
import dakotaraptor.vm.isa.Reg;
import org.jspecify.annotations.Nullable;

/** One ELF file, and where its instructions come from. */
record Program(DebugInfo info) {
    /** How many calls of a library are looked through for the program's own. */
    private static final int DEEPEST = 24;

    Symbols symbols() {
        return info.elf().symbols();
    }

    /** The programmer's own line that holds the instruction, if that is known. */
    @Nullable
    Frame ownLineAt(long pc) {
        Frame own = ownFrameAt(pc);
        return own != null && own.hasLine() ? own : null;
    }

    /** Where a live thread is in the programmer's own code, which may have called a library or the kernel. */
    Frame placeOf(Playback playback, TaskControlBlock task) {
        long[] registers = new long[Reg.COUNT];
        long pc = playback.userRegisters(task, registers);
        WalkedSpace space = new WalkedSpace(
                playback.machine().ram(), task.process().memorySet().pageTable().root());
        for (Activation call : info.unwind(pc, registers, address -> space.load(address, Long.BYTES), DEEPEST)) {
            Frame own = ownFrameAt(call.pc());
            if (own != null) {
                return own;
            }
        }
        return info.framesAt(pc).get(0);
    }

    private @Nullable Frame ownFrameAt(long pc) {
        return info.isProgramCode(pc) ? info.ownFrameAt(pc) : null;
    }
}
