package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.isa.Assembler;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A real gdb against {@code --gdb}, mostly on {@code tests/programs/debuggee.c}. */
class GdbTest {
    private static OutsideTool gdb;
    private static Path program;

    @TempDir
    Path folder;

    @BeforeAll
    static void build() {
        gdb = OutsideTool.require("gdb-multiarch");
        program = UserFolder.CHECKOUT.app(Dakota.ROOT.resolve("tests/programs/debuggee.c"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"jit", "interpreter"})
    void breaksWatchesChangesAndSeesTheExit(String engine) {
        try (Child machine = Dakota.start("exec", "--gdb", 0, "--engine", engine, program)) {
            String said = debug(machine, """
                    break give_way
                    continue
                    info threads
                    thread 2
                    backtrace
                    thread 1
                    watch counter
                    continue
                    delete
                    set var counter = 40
                    print scale(10)
                    break scale
                    continue
                    print $fa0.double
                    set var $fa0.double = 6
                    continue
                    """);

            assertThat(said)
                    .containsSubsequence(
                            "give_way () at",
                            "(pid 1, tid 0, running)",
                            "(pid 1, tid 1, blocked: waits for semaphore 0",
                            "in sleeper (",
                            "Old value = 0\nNew value = 7",
                            "$1 = 15",
                            "$2 = 4",
                            "exited with code 03");
            assertThat(machine.awaitExit())
                    .extracting(Result::status, Result::out)
                    .containsExactly(3, "counter 41, scaled 9\n");
        }
    }

    @Test
    void stepiGoesThroughTheTrampolineAndBack() {
        try (Child machine = Dakota.start("exec", "--gdb", 0, program)) {
            String said = debug(machine, """
                    break *at_ecall
                    continue
                    stepi
                    x/i $pc
                    printf "privilege %d, scause %d\\n", $priv, $scause
                    while $priv != 0
                      stepi
                    end
                    print $pc == &after_ecall
                    monitor ps
                    detach
                    """);

            assertThat(said)
                    .containsSubsequence(
                            "0xfffffffffffff000 <__alltraps>:\tcsrrw\tsp,sscratch,sp",
                            "privilege 1, scause 8",
                            "trap_handler () at entry.S:",
                            "$1 = 1",
                            "process 1 (debuggee)",
                            "detached");
            assertThat(machine.awaitExit().status()).isEqualTo(3);
        }
    }

    @Test
    void theKernelsAssemblyHasSymbolsAndLines() {
        try (Child machine = Dakota.start("exec", "--gdb", 0, program)) {
            String said = debug(machine, """
                    break __switch
                    break _start
                    continue
                    next
                    delete
                    break __restore
                    continue
                    monitor step
                    kill
                    """);

            assertThat(said)
                    .containsSubsequence(
                            "__switch () at switch.S:7\n7\t    sd ra, 0(a0)\n8\t    sd sp, 8(a0)",
                            "__restore () at trampoline.S:",
                            "csrw satp, a1",
                            "gdb controls this machine")
                    .doesNotContain("??", "2 locations");
        }
    }

    @Test
    void nextPassesOverASystemCall() {
        try (Child machine = Dakota.start("exec", "--gdb", 0, program)) {
            assertThat(debug(machine, "break give_way\ncontinue\nnext\nkill\n"))
                    .contains("counter = 7;", "killed")
                    .doesNotContain("??");
            assertThat(machine.awaitExit().out()).isEmpty();
        }
    }

    @ParameterizedTest
    @CsvSource({"spin, spinning, running", "sleep, sleeping, blocked"})
    void ctrlCStopsInTheProgram(String mode, String announcement, String state) {
        try (Child machine = Dakota.start("exec", "--gdb", 0, program, mode);
                Child debugger = start(machine, "continue\ninfo threads\nbacktrace\nkill\n")) {
            machine.out().await(announcement);
            OutsideTool.require("kill").run("-INT", debugger.process().pid()).succeeded();

            assertThat(debugger.awaitExit().out()).containsSubsequence("SIGINT", "tid 0, " + state, " main (");
        }
    }

    @ParameterizedTest
    @CsvSource({"fault, SIGSEGV, 245", "deadlock, SIGSTOP, 123"})
    void aDyingProgramStopsFirst(String mode, String signal, int status) {
        try (Child machine = Dakota.start("exec", "--gdb", 0, program, mode)) {
            assertThat(debug(machine, "continue\nbacktrace\ncontinue\n"))
                    .containsSubsequence(signal, " main (", "exited with code 0" + Integer.toOctalString(status));
            assertThat(machine.awaitExit().status()).isEqualTo(status);
        }
    }

    @Test
    void atTheShellABreakpointBelongsToTheProgramInGdb() {
        try (Child machine = Dakota.start("run", "--gdb", 0, "--add", program)) {
            machine.type("hello_world\ndebuggee\npoweroff\n");
            machine.endInput();

            // Every program starts at this address.
            assertThat(debug(machine, "break *0x10000\ncontinue\nthread\ncontinue\n"))
                    .containsOnlyOnce("hit Breakpoint 1")
                    .containsSubsequence("\"debuggee\" hit Breakpoint 1", "exited normally");
        }
    }

    @Test
    void debuggingChangesNeitherTheScheduleNorAHitCount() {
        Result undisturbed = Dakota.run("exec", "--clock", "virtual", "--stats", program, "race");
        try (Child machine = Dakota.start("exec", "--gdb", 0, "--clock", "virtual", "--stats", program, "race")) {
            String said = debug(machine, """
                    break bump
                    continue
                    stepi 20
                    next
                    next
                    ignore 1 1000
                    break printf
                    continue
                    info breakpoints
                    delete
                    continue
                    """);
            Result debugged = machine.awaitExit();

            assertThat(said).contains("already hit 40 times");
            assertThat(debugged.succeeded()).isEqualTo(undisturbed.succeeded());
            assertThat(debugged.err())
                    .contains(undisturbed.err().lines().findFirst().orElseThrow());
        }
    }

    @Test
    void nothingChangesEitherOnceTheLastBreakpointIsDeleted() {
        Result undisturbed = Dakota.run("exec", "--clock", "virtual", "--stats", program, "race");
        try (Child machine = Dakota.start("exec", "--gdb", 0, "--clock", "virtual", "--stats", program, "race")) {
            debug(machine, "tbreak worker\ncontinue\ncontinue\n");

            assertThat(machine.awaitExit().err())
                    .contains(undisturbed.err().lines().findFirst().orElseThrow());
        }
    }

    @Test
    void aFailingScheduleReplaysUnderTheDebugger() {
        Matcher found = Pattern.compile("--schedule (\\S+)")
                .matcher(Dakota.run("explore", program, "lose").out());
        assertThat(found.find()).isTrue();
        try (Child machine = Dakota.start("exec", "--gdb", 0, "--schedule", found.group(1), program, "lose")) {
            String said = debug(machine, """
                    break bump
                    commands
                      stepi 3
                    end
                    continue
                    continue
                    continue
                    print counter
                    """);

            assertThat(said).containsSubsequence("hit Breakpoint 1", "hit Breakpoint 1", "SIGABRT", "$1 = 1");
        }
    }

    @Test
    void aBareMachineWaitsAtItsFirstInstruction() throws IOException {
        String source = "li a0, 5\n csrw sscratch, a0\n li a7, 8\n ecall";
        Path kernel = Files.write(
                folder.resolve("kernel"),
                Assembler.assemble(source, 0x8020_0000L).bytes());
        try (Child machine = Dakota.start("boot", "--gdb", 0, kernel)) {
            assertThat(debug(machine, "print/x $pc\nstepi\nset $a0 = $a0 + 1\nstepi\nprint $sscratch\ncontinue\n"))
                    .containsSubsequence("$1 = 0x80200000", "$2 = 6", "exited normally");
        }
    }

    @Test
    void theTimeoutHoldsWhileWaitingAndABusyPortIsRefused() throws IOException {
        assertThat(Dakota.run("exec", "--gdb", 0, "--timeout", "0.5", program))
                .extracting(Result::status, Result::out)
                .containsExactly(124, "");
        try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Dakota.run("exec", "--gdb", taken.getLocalPort(), program).failedWith("gdb", "cannot listen");
        }
    }

    @Test
    void makeGdbStartsBothEnds() {
        Result result = OutsideTool.require("make")
                .run(
                        "-s",
                        "-C",
                        Dakota.ROOT,
                        "-o",
                        "build",
                        "gdb",
                        "APP=threads",
                        "GDBFLAGS=-nx -batch -ex 'break thread_b' -ex continue -ex continue");

        assertThat(result.succeeded()).contains("threads.c:", "main thread exited.", "exited normally");
    }

    /** Runs a script to its end, and returns all that gdb said. */
    private String debug(Child machine, String script) {
        try (Child debugger = start(machine, script)) {
            return debugger.awaitExit().succeeded();
        }
    }

    private Child start(Child machine, String script) {
        try {
            String connect = "target remote 127.0.0.1:" + machine.awaitPort("gdb") + "\n";
            Path file = Files.writeString(folder.resolve("script.gdb"), connect + script);
            return new Child(gdb.command("-nx", "-batch", "-x", file, program).redirectErrorStream(true));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
