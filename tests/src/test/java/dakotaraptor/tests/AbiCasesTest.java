package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/** Programs that know only the book's system calls, run through {@code dakota exec} on both engines. */
class AbiCasesTest {
    @TempDir
    Path folder;

    @TestFactory
    Stream<DynamicTest> whatTheBooksProgramsRelyOn() {
        return everyCase(new CaseProgram("abi"));
    }

    @TestFactory
    Stream<DynamicTest> mistakesThatCostTheKernelNothing() {
        return everyCase(new CaseProgram("hardening"));
    }

    @TestFactory
    Stream<DynamicTest> pollersThatNothingMayHoldUp() {
        return everyCase(new CaseProgram("polling"));
    }

    private Stream<DynamicTest> everyCase(CaseProgram program) {
        Path elf = program.compile(folder);
        assertThat(program.cases()).isNotEmpty();
        return Stream.of("jit", "interpreter")
                .flatMap(engine -> program.cases().stream()
                        .map(name -> dynamicTest(name + " on " + engine, () -> passes(elf, name, engine))));
    }

    private static void passes(Path elf, String name, String engine) {
        Result result = Dakota.run("exec", "--engine", engine, "--clock", "virtual", elf, name);
        assertThat(result.succeeded()).endsWith("ok " + name + "\n");
    }
}
