package dakotaraptor.inspect;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Harts;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Answers the commands typed after Ctrl-A c or gdb's {@code monitor}. No command writes a register, memory or a file,
 * or reaches the host, but a program's symbols are read through the block cache. Call it on the machine's thread,
 * between instructions.
 */
public final class Monitor {
    private static final int DEFAULT_INSTRUCTIONS = 10;
    private static final int MOST_INSTRUCTIONS = 1000;
    private static final int DEFAULT_BYTES = 64;
    private static final int MOST_BYTES = 16_384;
    private static final int MOST_STEPS = 1_000_000;
    private static final String HART = "[HART]";

    @FunctionalInterface
    private interface Action {
        String run(List<String> words) throws Failure;
    }

    /** A command. Its usage names its words, with the optional ones last and in brackets. */
    private record Command(String usage, String help, Action action) {
        List<String> usageWords() {
            return List.of(usage.split(" ", -1));
        }

        boolean takes(int words) {
            long required =
                    usageWords().stream().filter(word -> !word.startsWith("[")).count();
            return words >= required && words <= usageWords().size();
        }
    }

    /** Finds the address space that a command means, whose PID, if it has one, is its word number {@code pidAt}. */
    @FunctionalInterface
    private interface Spaces {
        SpaceListing meant(List<String> words, int pidAt) throws Failure;
    }

    private final List<Command> commands = new ArrayList<>();
    private final Machine machine;
    private final Brake brake;
    private final String footnote;

    /** A monitor for a machine that runs someone else's kernel. */
    public Monitor(Machine machine) {
        this.machine = machine;
        brake = new Brake(machine);
        footnote = "An address is hexadecimal. Without a HART, a command means the one whose turn it is.\n";
        add("ps", "the harts, with a star on the one whose turn it is", words -> HartListing.of(machine.harts()));
        add("regs " + HART, "a hart's registers", words -> RegisterListing.ofHart(machine.hart()));
        addCommon(" " + HART, (words, pidAt) -> SpaceListing.current(machine));
    }

    public Monitor(Kernel kernel, Machine machine) {
        this.machine = machine;
        brake = new Brake(machine);
        footnote = "An address is hexadecimal or a symbol. Without a PID, it is in the space that the hart is in.\n";
        TaskListing tasks = new TaskListing(kernel);
        MemoryView memory = new MemoryView(kernel);
        add("ps", "the tree of processes and threads", words -> tasks.tree());
        add("queues", "the ready queue and the wait queues", words -> tasks.queues());
        add("map PID", "the address space of a process, or of `kernel`", words -> {
            return words.get(1).equals("kernel") ? memory.kernelMap() : memory.map(process(kernel, words.get(1)));
        });
        add("frames", "the free frames, and who holds the rest", words -> memory.frames());
        add("regs [PID] [TID]", "the registers of the hart, or of a thread", words -> {
            if (words.size() == 1) {
                return RegisterListing.ofHart(machine.hart());
            }
            long tid = words.size() > 2 ? number(words.get(2)) : 0;
            return RegisterListing.ofThread(
                    machine.hart(), process(kernel, words.get(1)).task(tid));
        });
        addCommon(" [PID]", (words, pidAt) -> space(kernel, machine, words, pidAt));
    }

    private void addCommon(String pid, Spaces spaces) {
        add(
                "walk ADDRESS" + pid,
                "a page-table walk",
                words -> spaces.meant(words, 2).walk(words.get(1)));
        add(
                "pagetable" + pid,
                "a whole page table",
                words -> PageTableListing.of(spaces.meant(words, 1).space()));
        add("x ADDRESS [COUNT]" + pid, "bytes of memory", words -> {
            SpaceListing space = spaces.meant(words, 3);
            return space.dump(space.address(words.get(1)), count(words, 2, DEFAULT_BYTES, MOST_BYTES));
        });
        add("dis [ADDRESS] [COUNT]" + pid, "instructions, from the pc by default", words -> {
            SpaceListing space = spaces.meant(words, 3);
            long start = words.size() > 1
                    ? space.address(words.get(1))
                    : machine.hart().pc();
            return space.disassemble(start, count(words, 2, DEFAULT_INSTRUCTIONS, MOST_INSTRUCTIONS));
        });
        add("pause", "hold the machine and its clock still", words -> {
            brake.pause();
            return "Paused until `continue`.\n" + nextInstruction(spaces);
        });
        add("step [COUNT]", "pause, and run one instruction or several", words -> {
            boolean ranAll = brake.step(count(words, 1, 1, MOST_STEPS));
            return (ranAll ? "" : "The hart waits for an interrupt.\n") + nextInstruction(spaces);
        });
        add("continue", "go on after a pause", words -> {
            brake.resume();
            return "";
        });
        add("quit", "end the machine", words -> {
            machine.stop(new Halt.Quit());
            return "";
        });
    }

    /** Leaves pausing and stepping to the gdb that may attach to this machine. Returns this monitor. */
    public Monitor besideGdb() {
        brake.leaveToGdb();
        return this;
    }

    /** Runs one line, and returns the answer as whole lines. A mistake is answered too, never thrown. */
    public String execute(String line) {
        if (line.isBlank()) {
            return "";
        }
        List<String> words = List.of(line.strip().split("\\s+", -1));
        for (Command command : commands) {
            if (command.usageWords().get(0).equals(words.get(0))) {
                try {
                    return command.takes(words.size()) ? run(command, words) : "usage: " + command.usage() + "\n";
                } catch (Failure failure) {
                    return failure.reason() + "\n";
                }
            }
        }
        return (words.get(0).equals("help") ? "" : "no such command\n") + help();
    }

    /** A command that is given a HART runs with that hart selected. */
    private String run(Command command, List<String> words) throws Failure {
        if (!command.usageWords().get(words.size() - 1).equals(HART)) {
            return command.action().run(words);
        }
        Harts harts = machine.harts();
        long id = number(words.get(words.size() - 1));
        if (id < 0 || id >= harts.count()) {
            throw new Failure("no hart " + id);
        }
        int before = harts.selected();
        harts.select((int) id);
        try {
            return command.action().run(words);
        } finally {
            harts.select(before);
        }
    }

    private void add(String usage, String help, Action action) {
        commands.add(new Command(usage, help, action));
    }

    private String help() {
        StringBuilder text = new StringBuilder();
        for (Command command : commands) {
            text.append(String.format(Locale.ROOT, "%-29s%s\n", command.usage(), command.help()));
        }
        return text + footnote;
    }

    private String nextInstruction(Spaces spaces) throws Failure {
        return spaces.meant(List.of(), 0).disassemble(machine.hart().pc(), 1);
    }

    private static int count(List<String> words, int at, int usual, int most) throws Failure {
        long count = words.size() > at ? number(words.get(at)) : usual;
        if (count < 1 || count > most) {
            throw new Failure("the count must be 1 to " + most);
        }
        return (int) count;
    }

    private static SpaceListing space(Kernel kernel, Machine machine, List<String> words, int pidAt) throws Failure {
        if (words.size() <= pidAt) {
            return SpaceListing.current(kernel, machine);
        }
        String pid = words.get(pidAt);
        return pid.equals("kernel")
                ? SpaceListing.ofKernel(kernel, machine)
                : SpaceListing.of(process(kernel, pid), machine);
    }

    private static ProcessControlBlock process(Kernel kernel, String pid) throws Failure {
        ProcessControlBlock process = kernel.processes().pid2process(number(pid));
        if (process.isZombie()) {
            throw new Failure(process + " has exited");
        }
        return process;
    }

    private static long number(String word) throws Failure {
        try {
            return Long.parseLong(word);
        } catch (NumberFormatException notANumber) {
            throw new Failure("not a number: " + word);
        }
    }
}
