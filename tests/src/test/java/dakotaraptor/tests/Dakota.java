package dakotaraptor.tests;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Runs the built command, {@code target/dakota}, or the program that the variable {@code DAKOTA} names. Arguments may
 * be strings, paths or numbers.
 */
public final class Dakota {
    /** The top of the checkout. Tests run in their module's folder. */
    public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

    private Dakota() {}

    public static Path launcher() {
        String named = System.getenv("DAKOTA");
        Path launcher = named == null ? ROOT.resolve("target/dakota") : Path.of(named);
        if (!Files.isExecutable(launcher)) {
            throw new AssertionError(launcher + " is missing: run 'make build' first");
        }
        return launcher;
    }

    public static ProcessBuilder command(Object... arguments) {
        List<String> words = new ArrayList<>(List.of(launcher().toString()));
        for (Object argument : arguments) {
            words.add(argument.toString());
        }
        return new ProcessBuilder(words);
    }

    /** Runs it to its end with no input. */
    public static Result run(Object... arguments) {
        return pipe("", arguments);
    }

    /** Runs it to its end with {@code input}, as UTF-8, on standard input. */
    public static Result pipe(String input, Object... arguments) {
        return Child.run(command(arguments), input.getBytes(StandardCharsets.UTF_8));
    }

    /** Starts it for a conversation. */
    public static Child start(Object... arguments) {
        return new Child(command(arguments));
    }
}
