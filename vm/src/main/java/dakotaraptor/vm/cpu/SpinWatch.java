package dakotaraptor.vm.cpu;

import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.memory.Ram;
import java.util.Arrays;

/**
 * Finds out whether a hart spins, by following it one instruction at a time through one lap of its loop. It spins if it
 * comes back to the same pc with the same registers, and the few words that it touched are as they were. It would then
 * go round until one of those words changed or an interrupt came, whatever kind of lock or flag it waits for.
 *
 * <p>This looks only at what the guest could, so it finds the same on every engine. A wrong finding would only change
 * the order of turns.
 */
final class SpinWatch {
    /** How far a lap may lead, in instructions and in bytes. */
    private static final int LONGEST_LAP = 32;

    private static final int NEARBY = 4 * LONGEST_LAP;
    private static final int MOST_WORDS = 4;

    /** How many instructions a hart must have spent in one place to be worth following. */
    private static final int SUSPICIOUS_STAY = 128;

    private final Core core;
    private final Ram ram;
    private final long[] registers = new long[Core.DISCARD];
    private final long[] addresses = new long[MOST_WORDS];
    private final long[] values = new long[MOST_WORDS];
    private int words;

    /** Where the hart was at the latest look, and how many instructions it has executed since. */
    private long seenAt = Core.NOWHERE;

    private long stay;

    /** How many instructions of a lap have been followed, or 0 between laps. */
    private int followed;

    SpinWatch(Core core, Ram ram) {
        this.core = core;
        this.ram = ram;
    }

    /** Counts instructions that the hart has executed. */
    void ran(long instructions) {
        stay += instructions;
    }

    /** Whether a lap is under way, so that the hart must execute one instruction only before the next look. */
    boolean isFollowing() {
        return followed > 0;
    }

    /** Has the next look start a lap, for a hart that is probably spinning still. */
    void suspect() {
        stay = SUSPICIOUS_STAY;
    }

    /** Looks at the hart, which has the core, and returns whether it has just completed a lap of spinning. */
    boolean look() {
        if (followed == 0) {
            if (stay < SUSPICIOUS_STAY) {
                return false;
            }
            boolean stayed = Math.abs(core.pc - seenAt) <= NEARBY;
            seenAt = core.pc;
            stay = 0;
            if (!stayed) {
                return false;
            }
            System.arraycopy(core.registers, 0, registers, 0, registers.length);
            words = 0;
        } else if (core.pc == seenAt) {
            followed = 0;
            return !hasChanged() && Arrays.equals(registers, 0, Core.DISCARD, core.registers, 0, Core.DISCARD);
        }
        followed = followed < LONGEST_LAP && followsNext() ? followed + 1 : 0;
        return false;
    }

    /** Whether any word that the latest lap touched has another value now. */
    boolean hasChanged() {
        for (int i = 0; i < words; i++) {
            if (ram.loadWord(addresses[i]) != values[i]) {
                return true;
            }
        }
        return false;
    }

    /** Guards the frames of those words. Returns whether any of the guards is new. */
    boolean guard() {
        boolean added = false;
        for (int i = 0; i < words; i++) {
            added |= ram.markGuarded(frameOf(addresses[i]), true);
        }
        return added;
    }

    boolean touches(int frame) {
        for (int i = 0; i < words; i++) {
            if (frameOf(addresses[i]) == frame) {
                return true;
            }
        }
        return false;
    }

    /** Notes what the next instruction will touch. Returns false if it may depend on more than registers and RAM. */
    private boolean followsNext() {
        long code = core.mmu.peek(core.pc);
        if (!ram.contains(code, Integer.BYTES)) {
            return false;
        }
        int bits = (int) ram.load(code, Short.BYTES);
        Step step = new Step(Decoder.length(bits) == Short.BYTES ? bits : (int) ram.load(code, 4), 0, null, 0);
        return switch (step.shape) {
            case LOAD, STORE, ATOMIC -> note(core.registers[step.rs1] + step.imm);
            case CSR, SYSTEM, FLOAT_LOAD, FLOAT_STORE -> false;
            default -> true;
        };
    }

    private boolean note(long address) {
        long word = core.mmu.peek(address, core.csrs.dataPrivilege()) & -Long.BYTES;
        for (int i = 0; i < words; i++) {
            if (addresses[i] == word) {
                return true;
            }
        }
        if (words == MOST_WORDS || !ram.contains(word, Long.BYTES)) {
            return false;
        }
        addresses[words] = word;
        values[words++] = ram.loadWord(word);
        return true;
    }

    private static int frameOf(long address) {
        return (int) ((address - Ram.BASE) >> Ram.PAGE_SHIFT);
    }
}
