package dakotaraptor.cli;

import dakotaraptor.compile.Builder;
import dakotaraptor.compile.CompileException;
import dakotaraptor.compile.Library;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IModelTransformer;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code dakota cc}. */
@Command(
        name = "cc",
        customSynopsis = "dakota cc [--abi=ABI] [-o ELF] FILE... [FLAG...]",
        description = "Compile and link C or C++ for this kernel.",
        modelTransformer = CcCommand.PassFlagsOn.class,
        footer = {
            "%nA source that includes <user_lib.h>, <dakota.h> or the book's <syscall.h> gets",
            "the book's C library. Any other is built for Linux, by riscv64-linux-gnu-gcc or",
            "the command in RISCV_LINUX_CC. The exit status is the compiler's."
        })
final class CcCommand implements Callable<Integer> {
    @Option(
            names = "--abi",
            paramLabel = "ABI",
            description = "linux or book: which library to build on, whatever the sources include.")
    private @Nullable Library library;

    @Parameters(
            arity = "1..*",
            paramLabel = "FILE|FLAG",
            description = "Sources, objects and flags such as -o, -c, -O2, -I and -D, as for gcc.")
    private List<String> words = new ArrayList<>();

    @Override
    public Integer call() throws IOException, CompileException {
        return builder().compile(words, library);
    }

    static Builder builder() throws IOException {
        return new Builder(System.getenv(), notice -> System.err.println("dakota: " + notice));
    }

    /** Leaves the flags that are not ours to the compiler, in their order. */
    static final class PassFlagsOn implements IModelTransformer {
        @Override
        public CommandSpec transform(CommandSpec spec) {
            spec.parser().unmatchedOptionsArePositionalParams(true).posixClusteredShortOptionsAllowed(false);
            return spec;
        }
    }
}
