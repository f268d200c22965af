package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.easyfs.BlockDevice;
import dakotaraptor.easyfs.DefaultImage;
import dakotaraptor.easyfs.EasyFileSystem;
import dakotaraptor.easyfs.FileName;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Census;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.boot.Outcome;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.ClockKind;
import dakotaraptor.vm.board.EngineKind;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Hardware;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.device.Disk;
import dakotaraptor.vm.device.MemoryDisk;
import dakotaraptor.vm.device.SerialLine;
import dakotaraptor.vm.jit.Translator;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * A kernel on a machine with the virtual clock, a scripted console and a disk in memory. It records what every system
 * call returned, and every run ends by checking that the kernel did not panic and leaked nothing.
 */
public final class Rig {
    private static final byte[] DEFAULT_IMAGE = DefaultImage.prefix();
    private static final int TRANSLATE_AFTER = 50;
    private static final long MOST_INSTRUCTIONS = 20_000_000_000L;

    private final EngineKind engine;
    private final MemoryDisk image = new MemoryDisk(DEFAULT_IMAGE, DefaultImage.BLOCKS);
    private final ByteArrayOutputStream output = new ByteArrayOutputStream();
    private final Map<Syscall, List<Long>> results = new EnumMap<>(Syscall.class);
    private final Map<Syscall, Consumer<TaskControlBlock>> spies = new EnumMap<>(Syscall.class);
    private final List<KernelEvents> watchers = new ArrayList<>(List.of(new Recorder()));

    private Disk disk = image;
    private long memory = 16 << 20;
    private byte[] input = {};
    private UnaryOperator<BootOptions> tuning = UnaryOperator.identity();
    private UnaryOperator<Hardware> wiring = UnaryOperator.identity();
    private Machine machine;
    private Kernel kernel;
    private Census atStart;

    public Rig(EngineKind engine) {
        this.engine = engine;
    }

    public Rig file(String name, byte[] contents) {
        assertThat(files().put(FileName.of(name), contents)).isTrue();
        return this;
    }

    public Rig memory(long bytes) {
        memory = bytes;
        return this;
    }

    public Rig input(String text) {
        input = text.getBytes(StandardCharsets.UTF_8);
        return this;
    }

    public Rig watch(KernelEvents watcher) {
        watchers.add(watcher);
        return this;
    }

    /** Looks at the kernel whenever a thread enters {@code call}. */
    public Rig at(Syscall call, Consumer<TaskControlBlock> spy) {
        spies.put(call, spy);
        return this;
    }

    public Rig options(UnaryOperator<BootOptions> change) {
        tuning = change;
        return this;
    }

    public Rig hardware(UnaryOperator<Hardware> wrapper) {
        wiring = wrapper;
        return this;
    }

    public Rig disk(UnaryOperator<Disk> wrapper) {
        disk = wrapper.apply(image);
        return this;
    }

    /** Runs an {@link Asm} program, and requires that it exits with 0. */
    public Rig succeed(String source) {
        assertThat(run(source)).as(this::output).isEqualTo(new Outcome.Exited(0));
        return this;
    }

    public Outcome run(String source) {
        return file("test", Asm.program(source)).exec("test");
    }

    public Outcome exec(String... argv) {
        return boot(BootOptions.program(argv[0], List.of(argv)));
    }

    public Outcome boot(BootOptions options) {
        Outcome outcome = bootWithoutChecks(options);
        if (outcome instanceof Outcome.Panicked panic) {
            throw new AssertionError(panic.report());
        }
        assertThat(outcome).as(this::output).isNotInstanceOf(Outcome.Unfinished.class);
        assertThat(kernel.census()).as("what is in use after shutdown").isEqualTo(atStart);
        return outcome;
    }

    /** For the tests of a panic, which frees nothing. */
    public Outcome bootWithoutChecks(BootOptions options) {
        machine = Machine.builder()
                .memory(memory)
                .engine(engine)
                .clock(ClockKind.VIRTUAL)
                .serial(new Script())
                .disk(disk)
                .build();
        if (engine == EngineKind.JIT) {
            machine.hart().useEngine(Translator.eager(TRANSLATE_AFTER));
        }
        BootOptions watched = tuning.apply(options);
        for (KernelEvents watcher : watchers) {
            watched = watched.withEvents(watcher);
        }
        kernel = Kernel.load(wiring.apply(machine.hardware()), watched);
        atStart = kernel.census();
        machine.run();
        return kernel.outcome();
    }

    public Kernel kernel() {
        return kernel;
    }

    public Machine machine() {
        return machine;
    }

    public String output() {
        return output.toString(StandardCharsets.UTF_8);
    }

    /** What each call of this kind returned, in the order they returned. */
    public List<Long> results(Syscall call) {
        return results.getOrDefault(call, List.of());
    }

    /** The disk, as the host sees it. */
    public EasyFileSystem files() {
        return open(image);
    }

    public static EasyFileSystem open(MemoryDisk medium) {
        return EasyFileSystem.open(new BlockDevice() {
            @Override
            public void readBlock(int blockId, byte[] into) {
                medium.read(blockId, into, 0, BLOCK_SIZE);
            }

            @Override
            public void writeBlock(int blockId, byte[] from) {
                medium.write(blockId, from, 0, BLOCK_SIZE);
            }
        });
    }

    public MemoryDisk image() {
        return image;
    }

    private final class Recorder implements KernelEvents {
        private final Map<TaskControlBlock, Syscall> calls = new HashMap<>();

        @Override
        public void syscallEntered(TaskControlBlock task, long number) {
            Syscall call = Syscall.of(number);
            calls.put(task, call);
            if (call != null && spies.containsKey(call)) {
                spies.get(call).accept(task);
            }
        }

        @Override
        public void syscallReturned(TaskControlBlock task, long result) {
            Syscall call = calls.remove(task);
            if (call != null) {
                results.computeIfAbsent(call, unused -> new ArrayList<>()).add(result);
            }
        }

        @Override
        public void trapped(TaskControlBlock task, long scause, long stval) {
            if (machine.hart().executed() > MOST_INSTRUCTIONS) {
                machine.stop(new Halt.TimedOut());
            }
        }
    }

    private final class Script implements SerialLine {
        private int taken;

        @Override
        public int poll() {
            return taken < input.length ? input[taken++] & 0xff : ENDED;
        }

        @Override
        public boolean isScripted() {
            return true;
        }

        @Override
        public boolean isTyped() {
            return false;
        }

        @Override
        public void onInput(Runnable wakeUp) {}

        @Override
        public void send(int value) {
            output.write(value);
        }

        @Override
        public void flush() {}
    }
}
