package dakotaraptor.view;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that the page draws of one moment. It is sent as JSON with these names, and {@code types.js} mirrors it. A task
 * is named by its lane, and a 64-bit word is written in hexadecimal, since JavaScript's numbers are too short.
 *
 * @param nanos the guest's time
 * @param user null while no process has an address space
 */
record State(
        long at,
        long nanos,
        Hart hart,
        Tasks tasks,
        @Nullable Space user,
        Space kernel) {

    /**
     * The hart, just before the instruction at {@code pc}.
     *
     * @param justReturned whether it is in user mode, and just as the trap context describes it
     * @param routine the function or the kernel's label that holds the pc
     * @param contexts those that the routine saves, loads or works on
     * @param move what the next instruction does with one of them
     * @param source where the running thread is in its own program, also while it is in the kernel. Between
     *     threads it is the kernel's own source.
     */
    record Hart(
            boolean userMode,
            boolean justReturned,
            String pc,
            String routine,
            Satp satp,
            String cause,
            List<Word> registers,
            List<Word> floats,
            List<Word> csrs,
            List<Instruction> code,
            List<Context> contexts,
            @Nullable Move move,
            @Nullable Excerpt source) {}

    /** The {@code pid} is that of the process whose page table it names, or -1 for the kernel's. */
    record Satp(String value, int asid, int pid) {}

    record Word(String name, String value) {}

    /** The {@code label} is empty unless a symbol starts here. */
    record Instruction(String address, String label, String text) {}

    /** Some lines of a file, from number {@code first} on. There are none if the file cannot be read. */
    record Excerpt(String file, String function, int line, int first, List<String> lines) {}

    /** A {@code TrapContext} or a {@code TaskContext}, as it lies in guest memory. */
    record Context(String type, Use use, int lane, String address, List<Slot> slots) {}

    /** What the routine does with a context. */
    enum Use {
        SAVE,
        LOAD,
        HOLD
    }

    /** A word of a context. It is {@code done} once the routine has saved or loaded it. */
    record Slot(String name, String value, boolean done) {}

    /** A register on its way to or from a slot. */
    record Move(Use use, String register, String slot, String value) {}

    /**
     * The control blocks and the queues.
     *
     * @param cycles threads of which each waits for the next, and the last for the first
     */
    record Tasks(
            int running,
            List<Integer> ready,
            List<Pcb> processes,
            List<Task> kernelThreads,
            List<List<Integer>> cycles) {}

    /** The {@code fields} are those of the control block, under the book's names. */
    record Pcb(int pid, String name, boolean zombie, List<Word> fields, List<Task> tasks) {}

    /**
     * A thread.
     *
     * @param waitsFor what it is blocked in or polls for, or else empty
     * @param place where it is in its own program
     */
    record Task(int lane, int tid, String status, String waitsFor, String place, List<Word> fields) {}

    /** An address space from the top down. The kernel's {@code pid} is -1. */
    record Space(int pid, List<Box> boxes) {}

    /** A region. The {@code lane} is its owner's. */
    record Box(String start, String end, String kind, String name, String permission, int lane) {}
}
