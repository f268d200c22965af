package dakotaraptor.cli;

import dakotaraptor.os.boot.Kernel;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag that takes programs' standard error off the console: {@link #open}, {@link #divert}, run, then close. */
final class ErrorStream implements AutoCloseable {
    @Option(
            names = "--stderr",
            paramLabel = "FILE",
            description = "Send what programs write to descriptor 2 there. - is the host's standard error.")
    private @Nullable Path file;

    private @Nullable OutputStream out;
    private @Nullable IOException failure;

    void open() {
        if (file != null) {
            out = isHosts() ? System.err : OutputFile.open("--stderr", file);
        }
    }

    void divert(Kernel kernel) {
        OutputStream sink = out;
        if (sink != null) {
            kernel.console().divertErrors((bytes, count) -> {
                try {
                    sink.write(bytes, 0, count);
                } catch (IOException e) {
                    failure = e;
                }
            });
        }
    }

    /** A write that failed is reported only now, so that the run still ends in order. */
    @Override
    public void close() {
        try {
            if (out != null && !isHosts()) {
                out.close();
            }
        } catch (IOException e) {
            failure = e;
        }
        if (failure != null) {
            throw new CommandFailure(String.valueOf(file), failure);
        }
    }

    private boolean isHosts() {
        return String.valueOf(file).equals("-");
    }
}
