package dakotaraptor.inspect;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.vm.board.Machine;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * Answers the commands typed after Ctrl-A c or gdb's {@code monitor}. No command changes a register, memory or a file,
 * or reaches the host, but a program's symbols are read through the block cache. Call it on the machine's thread.
 */
public final class Monitor {
    private static final int DEFAULT_INSTRUCTIONS = 10;
    private static final int MOST_INSTRUCTIONS = 1000;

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

    private final List<Command> commands = new ArrayList<>();

    /** A monitor for a machine that runs someone else's kernel. */
    public Monitor(Machine machine) {
        add("regs", "the hart's registers", words -> RegisterListing.ofHart(machine.hart()));
        add(
                "walk ADDRESS",
                "a page-table walk",
                words -> SpaceListing.current(machine).walk(words.get(1)));
        add("dis [ADDRESS] [COUNT]", "instructions, from the pc by default", words -> {
            return disassemble(SpaceListing.current(machine), machine.hart().pc(), words);
        });
    }

    public Monitor(Kernel kernel, Machine machine) {
        TaskListing tasks = new TaskListing(kernel);
        MemoryView memory = new MemoryView(kernel);
        add("ps", "the tree of processes and threads", words -> tasks.tree());
        add("queues", "the ready queue and the wait queues", words -> tasks.queues());
        add("map PID", "the address space of a process, or of `kernel`", words -> {
            return words.get(1).equals("kernel") ? memory.kernelMap() : memory.map(process(kernel, words.get(1)));
        });
        add(
                "walk ADDRESS [PID]",
                "a page-table walk",
                words -> space(kernel, machine, words, 2).walk(words.get(1)));
        add("regs [PID] [TID]", "the registers of the hart, or of a thread", words -> {
            if (words.size() == 1) {
                return RegisterListing.ofHart(machine.hart());
            }
            long tid = words.size() > 2 ? number(words.get(2)) : 0;
            return RegisterListing.ofThread(
                    machine.hart(), process(kernel, words.get(1)).task(tid));
        });
        add("dis [ADDRESS] [COUNT] [PID]", "instructions, from the pc by default", words -> {
            return disassemble(space(kernel, machine, words, 3), machine.hart().pc(), words);
        });
        add("frames", "the free frames, and who holds the rest", words -> memory.frames());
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
                    return command.takes(words.size())
                            ? command.action().run(words)
                            : "usage: " + command.usage() + "\n";
                } catch (Failure failure) {
                    return failure.reason() + "\n";
                }
            }
        }
        return (words.get(0).equals("help") ? "" : "no such command\n") + help();
    }

    private void add(String usage, String help, Action action) {
        commands.add(new Command(usage, help, action));
    }

    private String help() {
        StringBuilder text = new StringBuilder();
        for (Command command : commands) {
            text.append(String.format(Locale.ROOT, "%-29s%s\n", command.usage(), command.help()));
        }
        return text + "An address is hexadecimal or a symbol. Without a PID, it is in the space that the hart is in.\n";
    }

    private static String disassemble(SpaceListing space, long pc, List<String> words) throws Failure {
        long count = words.size() > 2 ? number(words.get(2)) : DEFAULT_INSTRUCTIONS;
        if (count < 1 || count > MOST_INSTRUCTIONS) {
            throw new Failure("the count must be 1 to " + MOST_INSTRUCTIONS);
        }
        return space.disassemble(words.size() > 1 ? space.address(words.get(1)) : pc, (int) count);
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
