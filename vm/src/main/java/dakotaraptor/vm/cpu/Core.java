package dakotaraptor.vm.cpu;

import dakotaraptor.vm.fpu.FloatFlags;
import dakotaraptor.vm.fpu.Rounding;
import dakotaraptor.vm.isa.Reg;
import dakotaraptor.vm.memory.Bus;
import dakotaraptor.vm.memory.Ram;
import org.jspecify.annotations.Nullable;

/**
 * The inside of a {@link Hart}: its parts, the state they share, and the loop that hands each pc to a {@link
 * Translation} or to the interpreter. What is public here is for translated code.
 *
 * <p>Code runs in <i>slices</i>. A slice starts with some {@link #fuel}, and each instruction burns one unit. Within a
 * slice nobody looks for interrupts, and the code that is running stays mapped and unchanged. Whatever would break
 * that calls {@link #endSlice}, so that testing the fuel is the only check that running code ever makes.
 */
public final class Core {
    /** Where {@code f0} lies in {@link #registers}. */
    public static final int FIRST_FLOAT = Reg.COUNT;

    /** The place in {@link #registers} that takes writes to {@code x0}. */
    public static final int DISCARD = 2 * Reg.COUNT;

    /** Keeps the arithmetic on fuel far from overflow. */
    static final int MAX_SLICE = 1 << 30;

    private static final int LOOSE_STEPS = 61;

    /** A pc that no instruction has. */
    static final long NOWHERE = -1;

    /** The integer registers, then the floating-point ones. */
    public final long[] registers = new long[DISCARD + 1];

    public final FloatFlags floatFlags = new FloatFlags();

    /** The words of RAM. */
    public final long[] memory;

    public final JumpCache jumps;

    /** How many more instructions the slice may execute. */
    public int fuel;

    /** The words of the {@link Tlb} for loads and stores. */
    public long[] dataTlb = {};

    /** Whether floating-point state is on and dirty already, and {@code frm} says to nearest: the common case. */
    public boolean floatReady;

    final Fault fault = new Fault();
    final Platform platform;
    final Csrs csrs;
    final Traps traps;
    final TlbSet tlbs;
    final Mmu mmu;
    final CodeCache code;
    final AtomicUnit atomics;
    final SystemUnit system;
    final Interpreter interpreter;
    final Probes probes = new Probes(this);

    Engine engine = Engine.INTERPRETER;
    Privilege privilege = Privilege.MACHINE;

    /** Right between slices, and whenever a gate, the firmware or a probe is called. */
    long pc = Ram.BASE;

    /** The value of {@link #executed} at which the run ends. */
    long limit;

    boolean probed;
    boolean waiting;
    boolean runEnded;

    /** What {@link #executed} will be when the fuel is gone. */
    private long sliceEnd;

    /** The value of {@link #executed} at which the engine gets its next sample. */
    private long nextSample;

    /** Up to what {@link #executed} the slice gets more fuel after each sample, or 0 once it has ended. */
    private long refuelUntil;

    /** Some recent instructions that had no place in the code cache, by their bits. */
    private final @Nullable Step[] loose = new Step[LOOSE_STEPS];

    Core(Ram ram, Bus bus, Platform platform) {
        this.platform = platform;
        memory = ram.words();
        csrs = new Csrs(this, new Pmp());
        traps = new Traps(this, csrs);
        tlbs = new TlbSet(this, ram);
        mmu = new Mmu(this, ram, bus);
        code = new CodeCache(this, ram);
        jumps = new JumpCache(code.bound);
        atomics = new AtomicUnit(this, mmu);
        system = new SystemUnit(this);
        interpreter = new Interpreter(this);
        tlbs.select();
    }

    /** Runs from {@code start}, which may be declined, until the pc is {@code stop} or the fuel is gone. */
    public long dispatch(long start, long stop, int depth) {
        long next = start;
        while (next != stop && (fuel > 0 || refuel(next))) {
            Step step = jumps.find(next & ~Translation.DECLINED);
            Translation translation = step == null ? null : step.translation;
            if (step == null || translation == null || (next & Translation.DECLINED) != 0) {
                next = interpret(step, next);
            } else {
                next = translation.run(next, depth);
            }
        }
        return next & ~Translation.DECLINED;
    }

    /** Marks floating-point state dirty, for an instruction that will now write it, and returns {@link #floatReady}. */
    public boolean prepareFloatWrite() {
        if (!floatReady && csrs.frm == Rounding.NEAREST_EVEN) {
            csrs.markFloatDirty();
        }
        return floatReady;
    }

    /** Whether the running code may use a CSR that exists. */
    public boolean mayAccessCsr(int number) {
        return csrs.isAccessible(number);
    }

    public long readCsr(int number) {
        return csrs.read(number);
    }

    /** It may end the slice, and change the TLB in use or {@link #floatReady}. */
    public void writeCsr(int number, long value) {
        csrs.write(number, value);
    }

    // These execute one instruction for translated code and return the next pc. A gate takes two of them.

    public long ecall(long address) {
        return retire(system.ecall(address));
    }

    public long sret(Step step, long address) {
        return retire(system.sret(step, address));
    }

    /** Whether {@code gate} is the one at {@code address}. If so, the caller enters it and then calls leaveGate. */
    public boolean approachGate(Gate gate, long address) {
        pc = address;
        return system.gateAt(address) == gate;
    }

    public long leaveGate(long next) {
        return retire(system.leaveGate(next));
    }

    /** Has the interpreter execute any instruction but a jump, a branch or integer arithmetic. */
    public long execute(Step step, long address) {
        try {
            return retire(interpreter.execute(step, address));
        } catch (Fault cause) {
            return trap(cause, address);
        }
    }

    /** Makes running code return to the hart's loop when the present instruction is done. */
    public void endSlice() {
        sliceEnd -= fuel;
        fuel = 0;
        refuelUntil = 0;
    }

    /**
     * Starts the next slice on the spot, unless the hart's loop has something to see to first. Only code with no guest
     * call in progress on the JVM's stack may ask, and it must look up its pc again.
     */
    public boolean renewSlice() {
        if (runEnded || probed || csrs.pendingInterrupts() != 0 || code.isOverfull()) {
            return false;
        }
        startSampledSlice();
        return fuel > 0;
    }

    /** Runs a slice on the engine. */
    void runSlice() {
        startSampledSlice();
        pc = dispatch(pc, NOWHERE, 0);
    }

    /** Gives fuel only until the next sample is due, and leaves the rest to {@link #refuel}. */
    private void startSampledSlice() {
        startSlice((int) Math.max(0, Math.min(nextSample - executed(), MAX_SLICE)));
        refuelUntil = limit;
    }

    /** If the fuel is gone only because a sample is due, takes it and goes on. Returns whether there is any fuel. */
    private boolean refuel(long next) {
        if (sliceEnd < refuelUntil) {
            Step step = jumps.find(next & ~Translation.DECLINED);
            if (step != null) {
                engine.sample(this, step);
            }
            nextSample = executed() + engine.samplingInterval();
            startSampledSlice();
        }
        return fuel > 0;
    }

    /** Gives fuel for {@code length} instructions, or for as many as the run has left. */
    void startSlice(int length) {
        long now = executed();
        fuel = (int) Math.min(length, limit - now);
        sliceEnd = now + fuel;
    }

    /** See {@link Hart#executed}. */
    public long executed() {
        return sliceEnd - fuel;
    }

    void endRun() {
        runEnded = true;
        endSlice();
    }

    /** Changes the privilege, as a trap or a return from one does. */
    void switchTo(Privilege target) {
        privilege = target;
        atomics.cancelReservation();
        tlbs.select();
        endSlice();
    }

    /** Takes the exception that the instruction at {@code address} ran into, and returns the handler's address. */
    long trap(Fault cause, long address) {
        fuel--;
        return traps.raise(cause.code, cause.value, address);
    }

    /** Where the instruction that is running lies in RAM. */
    long physicalPc(long address) {
        long offset = jumps.offsetInRam(address);
        return offset >= 0 ? Ram.BASE + offset : mmu.peek(address);
    }

    /** The step at {@code address} by the long way, which may throw a {@link Fault}. */
    Step fetch(long address) {
        int frame = (int) ((mmu.translateFetch(address) - Ram.BASE) >>> Ram.PAGE_SHIFT);
        boolean wholePageExecutable = jumps.offsetInRam(address) >= 0;
        Step step = wholePageExecutable ? code.stepAt(frame, offsetInPage(address)) : null;
        if (step != null) {
            return step;
        }
        int bits = mmu.fetch(address);
        int slot = Math.floorMod(bits, LOOSE_STEPS);
        step = loose[slot];
        if (step == null || step.bits != bits || step.offset != offsetInPage(address)) {
            step = new Step(bits, offsetInPage(address), null, 0);
            loose[slot] = step;
        }
        return step;
    }

    private long retire(long next) {
        fuel--;
        return next;
    }

    private long interpret(@Nullable Step found, long next) {
        long address = next & ~Translation.DECLINED;
        Step step = found;
        if (step == null) {
            try {
                step = fetch(address);
            } catch (Fault cause) {
                return trap(cause, address);
            }
            if (step.translation != null) {
                return address;
            }
        }
        boolean begun = next == address
                ? --step.countdown < 0 && report(step, Engine.Heat.INTERPRETED)
                : ++step.declines % Engine.DECLINES_PER_REPORT == 0 && report(step, Engine.Heat.DECLINED);
        if (begun) {
            return next;
        }
        return interpreter.run(step, address);
    }

    private boolean report(Step step, Engine.Heat heat) {
        CodePage page = step.page;
        if (heat != Engine.Heat.DECLINED) {
            step.countdown = engine.threshold();
        }
        if (page == null || !engine.hot(this, step, heat)) {
            return false;
        }
        code.chargeForTranslation(page);
        return true;
    }

    static int offsetInPage(long address) {
        return (int) address & (Ram.PAGE_SIZE - 1);
    }
}
