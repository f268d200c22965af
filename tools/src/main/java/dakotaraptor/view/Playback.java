package dakotaraptor.view;

import dakotaraptor.inspect.model.KernelSymbols;
import dakotaraptor.inspect.model.Sources;
import dakotaraptor.inspect.model.WalkedSpace;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.ClockKind;
import dakotaraptor.vm.board.EngineKind;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Hart;
import dakotaraptor.vm.cpu.Privilege;
import dakotaraptor.vm.device.OverlayDisk;
import dakotaraptor.vm.device.SerialLine;
import dakotaraptor.vm.elf.Symbol;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.memory.Ram;
import java.util.Arrays;

/** One machine on its way through the run. It only goes forwards. */
record Playback(Machine machine, Kernel kernel, Cast cast, Sources sources) {
    /** A machine with a clean disk, on which no kernel is loaded yet. The {@code ram} must be clean too. */
    static Machine machine(Setup setup, Ram ram, SerialLine console, EngineKind engine) {
        return Machine.builder()
                .ram(ram)
                .disk(new OverlayDisk(setup.disk()))
                .serial(console)
                .clock(ClockKind.VIRTUAL)
                .engine(engine)
                .build();
    }

    static Playback load(Machine machine, BootOptions options, Cast cast) {
        Sources sources = cast.shelf().sources(machine);
        return new Playback(machine, Kernel.load(machine.hardware(), options.withEvents(sources)), cast, sources);
    }

    Hart hart() {
        return machine.hart();
    }

    long now() {
        return hart().executed();
    }

    boolean isInUserMode() {
        return hart().privilege() == Privilege.USER;
    }

    /** The name of the kernel's routine that the hart is in, or nothing. */
    String kernelRoutine() {
        Symbol routine = isInUserMode() ? null : KernelSymbols.ALL.at(hart().pc());
        return routine == null ? "" : routine.name();
    }

    /**
     * Fills in the registers that a live user thread's program has, and returns its place there. For a thread that is
     * inside a system call, or just back from one, that may be the instruction after the call.
     */
    long userRegisters(TaskControlBlock task, long[] registers) {
        boolean running = task == kernel.processor().current();
        boolean saving = running && kernelRoutine().equals("__alltraps");
        if (!saving && !(running && isInUserMode())) {
            Arrays.setAll(registers, task.trapCx()::x);
            return task.trapCx().sepc();
        }
        Arrays.setAll(registers, hart()::register);
        if (saving && hart().csr(Csr.SSCRATCH) != task.res().trapCxUserVa()) {
            registers[Reg.SP] = hart().csr(Csr.SSCRATCH);
        }
        return saving ? hart().csr(Csr.SEPC) : hart().pc();
    }

    /** Executes one instruction or gate, unless that would pass {@code limit}. Returns whether it did. */
    boolean step(long limit) {
        long before = now();
        if (before + 1 > limit || (before + Hart.GATE_COST > limit && isAtGate())) {
            return false;
        }
        machine.runUntil(before + 1);
        return now() > before;
    }

    /** Goes to {@code moment}, or to the start of the gate in the middle of which that count falls. */
    void advanceTo(long moment) {
        machine.runUntil(moment - Hart.GATE_COST);
        boolean moved = true;
        while (moved) {
            moved = step(moment);
        }
    }

    private boolean isAtGate() {
        int bits = WalkedSpace.current(machine).instruction(hart().pc()).orElse(0);
        return !isInUserMode() && Decoder.decode(bits).op() == Op.GATE;
    }
}
