package dakotaraptor.compile;

import java.io.IOException;
import java.io.InputStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A compiler on the host: its file, and the words that go before any others. */
record Compiler(Path program, List<String> leadingWords) {
    /** How a run ended, and what it wrote to standard output. */
    record Run(int status, String output) {}

    /** Runs it on the user's own streams, and returns its status. */
    int runInOpen(List<String> arguments) throws IOException {
        return await(command(arguments).inheritIO().start());
    }

    /** Runs it in {@code folder}. Its complaints go to the user; standard input and output stay the guest's. */
    Run run(Path folder, List<String> arguments) throws IOException {
        return capture(command(arguments).directory(folder.toFile()).redirectError(Redirect.INHERIT));
    }

    /** Runs it only for what it prints. */
    String ask(List<String> arguments) throws IOException {
        return capture(command(arguments).redirectError(Redirect.DISCARD)).output();
    }

    boolean isClang() throws IOException {
        return ask(List.of("--version")).contains("clang");
    }

    /** A text that changes when the compiler is replaced. */
    String identity() {
        return program + " " + leadingWords + " " + Stamps.of(program);
    }

    private ProcessBuilder command(List<String> arguments) {
        List<String> words = new ArrayList<>(List.of(program.toString()));
        words.addAll(leadingWords);
        words.addAll(arguments);
        return new ProcessBuilder(words);
    }

    private static Run capture(ProcessBuilder command) throws IOException {
        Process process = command.start();
        process.getOutputStream().close();
        try (InputStream output = process.getInputStream()) {
            String text = new String(output.readAllBytes(), Charset.forName(System.getProperty("native.encoding")));
            return new Run(await(process), text);
        }
    }

    private static int await(Process process) throws IOException {
        try {
            return process.waitFor();
        } catch (InterruptedException e) {
            process.destroy();
            Thread.currentThread().interrupt();
            throw new IOException("interrupted while compiling", e);
        }
    }
}
