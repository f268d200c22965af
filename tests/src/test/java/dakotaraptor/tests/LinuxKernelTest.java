package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import dakotaraptor.linux.LinuxOptions;
import dakotaraptor.linux.abi.HostProgram;
import dakotaraptor.os.Rig;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Outcome;
import dakotaraptor.os.mm.FrameAllocator;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.ProcessControlBlock;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.board.EngineKind;
import dakotaraptor.vm.elf.ElfFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Static Linux programs on a {@link Rig}, so that every run also shows that the kernel neither panics nor leaks. */
class LinuxKernelTest {
    private static final Path POSIX = Dakota.ROOT.resolve("tests/programs/posix");

    @TempDir
    static Path folder;

    @TestFactory
    Stream<DynamicTest> programsOfACourseRunOnBothEngines() throws IOException {
        try (Stream<Path> sources = Files.list(POSIX)) {
            return sources.sorted().toList().stream()
                    .flatMap(source -> Stream.of(EngineKind.values())
                            .map(engine -> dynamicTest(source.getFileName() + " on " + engine, () -> {
                                Rig rig = new Rig(engine).memory(128 << 20);
                                succeed(rig, new LinuxProgram(source));
                                assertThat(rig.output()).endsWith("ok\n");
                            })));
        }
    }

    @TestFactory
    Stream<DynamicTest> limitsWaitsAndMistakes() {
        return Stream.of(LinuxProgram.named("file_cases"), LinuxProgram.named("hard_cases"))
                .flatMap(program -> CaseProgram.casesIn(program.source()).stream()
                        .map(name -> dynamicTest(name, () -> succeed(rig().memory(128 << 20), program, name))));
    }

    @ParameterizedTest
    @CsvSource({"1, files", "2, files", "3, others", "4, others", "5, others"})
    void nonsenseCostsTheKernelNothing(String seed, String calls) throws Exception {
        Rig rig = rig();
        succeed(rig, LinuxProgram.named("noise"), seed, "25", calls);
        assertThat(rig.output()).containsPattern("\n\\d{4,} succeeded");
    }

    /** The same sequence goes to the host's Linux through QEMU. The disk has no folders, links or FIFOs. */
    @ParameterizedTest
    @CsvSource({"1, /tmp, tree", "2, /tmp, tree", "3, /dev/shm, tree", "4, /tmp, tree", "5, /, flat", "6, /, flat"})
    void randomCallsGiveWhatLinuxGives(String seed, String ours, String shape, @TempDir Path theirs) throws Exception {
        LinuxProgram program = LinuxProgram.named("random_calls");
        List<String> expected = OutsideTool.qemuUser()
                .run(program.compile(folder), seed, 3000, theirs, shape)
                .succeeded()
                .lines()
                .toList();
        Rig rig = rig();
        succeed(rig, program, seed, "3000", ours, shape);
        List<String> lines = rig.output().lines().toList();
        assertThat(lines.size()).isEqualTo(3000);
        for (int i = 0; i < lines.size(); i++) {
            assertThat(lines.get(i)).isEqualTo(expected.get(i));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"exec_and_kill", "shared_memory_fork", "named_semaphore", "cancel_cleanup"})
    void framesMayRunOutAtAnyCall(String name) throws Exception {
        LinuxProgram program = new LinuxProgram(POSIX.resolve(name + ".c"));
        Famine none = new Famine(Integer.MAX_VALUE, 0);
        succeed(none.rig, program);
        int failures = 0;
        for (int call = 1; call <= Math.min(none.calls, 60); call++) {
            for (int spare : new int[] {0, 2, 9}) {
                failures += run(new Famine(call, spare).rig, program).equals(new Outcome.Exited(0)) ? 0 : 1;
            }
        }
        assertThat(failures).isPositive();
    }

    /** Leaves only a few frames free from one system call on, until some process ends. */
    private static final class Famine implements KernelEvents {
        final Rig rig = new Rig(EngineKind.INTERPRETER).memory(6 << 20).watch(this);
        private final Deque<Long> hoard = new ArrayDeque<>();
        private final int from;
        private final int spare;
        int calls;

        Famine(int from, int spare) {
            this.from = from;
            this.spare = spare;
        }

        @Override
        public void syscallEntered(TaskControlBlock task, long number) {
            FrameAllocator frames = rig.kernel().memory().frames();
            calls++;
            while (calls == from && frames.free() > spare) {
                assertThatCode(() -> hoard.push(frames.alloc())).doesNotThrowAnyException();
            }
        }

        @Override
        public void processExited(ProcessControlBlock process) {
            end();
        }

        @Override
        public void deadlocked(ProcessControlBlock process) {
            end();
        }

        private void end() {
            while (!hoard.isEmpty()) {
                rig.kernel().memory().frames().dealloc(hoard.pop());
            }
        }
    }

    private static Rig rig() {
        return new Rig(EngineKind.JIT);
    }

    private static void succeed(Rig rig, LinuxProgram program, String... arguments) throws Exception {
        assertThat(run(rig, program, arguments)).as(rig::output).isEqualTo(new Outcome.Exited(0));
    }

    private static Outcome run(Rig rig, LinuxProgram program, String... arguments) throws Exception {
        Path elf = program.compile(folder);
        List<String> argv = new ArrayList<>(List.of(elf.getFileName().toString()));
        argv.addAll(List.of(arguments));
        HostProgram host = new HostProgram(argv.get(0), ElfFile.parse(Files.readAllBytes(elf)));
        return rig.boot(LinuxOptions.DEFAULT.withHost(host).attach(BootOptions.program(host.name(), argv)));
    }
}
