package dakotaraptor.cli;

import dakotaraptor.compile.CompileException;
import dakotaraptor.explore.run.RunException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExecutionException;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * The entry point. A subcommand is a {@code Callable<Integer>} that returns its exit status or throws {@link
 * CommandFailure}. Whatever goes wrong, the user gets one line on standard error and status 125.
 */
@Command(
        name = "dakota",
        synopsisSubcommandLabel = "COMMAND",
        description = "A teaching kernel with threads, on a RISC-V machine of its own.",
        footer = "%nRun 'dakota COMMAND --help' for the flags of a command.",
        mixinStandardHelpOptions = true,
        versionProvider = Version.class)
public final class Main {
    private static final List<Class<?>> COMMANDS = List.of(
            // In the order of the help text.
            RunCommand.class,
            ExecCommand.class,
            ExploreCommand.class,
            ViewCommand.class,
            CcCommand.class,
            BootCommand.class,
            DemoCommand.class,
            FsCommand.class,
            CompletionCommand.class);

    private final HeadStart headStart;

    private Main(HeadStart headStart) {
        this.headStart = headStart;
    }

    HeadStart headStart() {
        return headStart;
    }

    public static void main(String[] arguments) {
        // Netty would otherwise draw a warning from Java 24 and later, and search the network cards for an identity.
        System.setProperty("io.netty.noUnsafe", "true");
        System.setProperty("io.netty.machineId", "02:00:00:00:00:01");
        // No flag is a date or an SQL type, and picocli's converters for those are slow to load.
        System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
        System.setProperty("picocli.disable.closures", "true");
        System.exit(execute(arguments));
    }

    /** Builds a parser for {@code arguments}. Reading a command's annotations is slow, so it skips those not named. */
    static CommandLine commandLine(String... arguments) {
        HeadStart headStart = new HeadStart(arguments);
        headStart.start();
        CommandLine line = new CommandLine(new Main(headStart));
        List<Class<?>> wanted = COMMANDS;
        for (Class<?> command : COMMANDS) {
            if (arguments.length > 0
                    && command.getAnnotation(Command.class).name().equals(arguments[0])) {
                wanted = List.of(command);
            }
        }
        for (Class<?> command : wanted) {
            line.addSubcommand(command);
        }
        configure(line);
        return line.setCaseInsensitiveEnumValuesAllowed(true)
                .setOverwrittenOptionsAllowed(true)
                .setExpandAtFiles(false);
    }

    /** Gives every command {@code --help}, and leaves the words after a {@code PROGRAM} to that program. */
    private static void configure(CommandLine line) {
        CommandLine.Model.CommandSpec spec = line.getCommandSpec();
        if (spec.modelTransformer() != null) {
            spec.modelTransformer().transform(spec); // Picocli does so only for the top command.
        }
        if (spec.findOption("--help") == null) {
            spec.addOption(CommandLine.Model.OptionSpec.builder("-h", "--help")
                    .usageHelp(true)
                    .description("Show this help and exit.")
                    .build());
        }
        spec.usageMessage().sortOptions(false).abbreviateSynopsis(true).longOptionsMaxWidth(24);
        for (CommandLine.Model.PositionalParamSpec parameter : List.copyOf(spec.positionalParameters())) {
            if (parameter.paramLabel().equals("PROGRAM")) {
                line.setStopAtPositional(true);
                // Only view does without one, and picocli cannot make optional what was declared as required.
                if (!(spec.userObject() instanceof ViewCommand)) {
                    spec.remove(parameter).addPositional(required(parameter));
                }
            }
        }
        for (CommandLine subcommand : line.getSubcommands().values()) {
            configure(subcommand);
        }
    }

    private static CommandLine.Model.PositionalParamSpec required(CommandLine.Model.PositionalParamSpec optional) {
        return CommandLine.Model.PositionalParamSpec.builder()
                .index("0")
                .arity("1")
                .required(true)
                .type(String.class)
                .paramLabel(optional.paramLabel())
                .description(optional.description())
                .getter(optional.getter())
                .setter(optional.setter())
                .build();
    }

    /** Runs the command and returns its exit status. It throws nothing. */
    private static int execute(String[] arguments) {
        try {
            int status =
                    new CommandLine.RunLast().execute(commandLine(arguments).parseArgs(withHelpAsFlag(arguments)));
            if (System.out.checkError()) {
                throw new CommandFailure("standard output: cannot write");
            }
            return status;
        } catch (ExecutionException e) {
            return fail(e.getCause() == null ? e : e.getCause());
        } catch (RuntimeException | Error e) {
            return fail(e);
        }
    }

    /** Both {@code dakota} alone and {@code dakota help [COMMAND]} ask for help. */
    private static String[] withHelpAsFlag(String[] arguments) {
        if (arguments.length > 0 && !arguments[0].equals("help")) {
            return arguments;
        }
        String[] words = arguments.length == 0 ? new String[1] : Arrays.copyOfRange(arguments, 1, arguments.length + 1);
        words[words.length - 1] = "--help";
        return words;
    }

    private static String describe(Throwable cause) {
        if (cause instanceof CommandFailure || cause instanceof CompileException || cause instanceof RunException) {
            return String.valueOf(cause.getMessage());
        } else if (cause instanceof ParameterException e) {
            return describeMisuse(e);
        } else if (cause instanceof IOException e) {
            return CommandFailure.describe(e);
        } else if (cause instanceof UncheckedIOException && cause.getCause() != null) {
            return describe(cause.getCause());
        } else if (cause instanceof OutOfMemoryError) {
            return "the JVM ran out of memory: lower --memory, or set DAKOTA_OPTS=-Xmx4g";
        }
        StackTraceElement[] stack = cause.getStackTrace();
        return "internal error: " + cause + (stack.length == 0 ? "" : " at " + stack[0]);
    }

    private static String describeMisuse(ParameterException misuse) {
        String message = String.valueOf(misuse.getMessage());
        if (misuse instanceof UnmatchedArgumentException unmatched) {
            if (!unmatched.isUnknownOption() && !unmatched.getUnmatched().isEmpty()) {
                boolean takesCommand = !misuse.getCommandLine().getSubcommands().isEmpty();
                message = (takesCommand ? "Unknown command: '" : "Unexpected argument: '")
                        + unmatched.getUnmatched().get(0) + "'";
            }
            if (unmatched.getSuggestions().size() == 1) {
                return message + "; did you mean " + unmatched.getSuggestions().get(0) + "?";
            }
        }
        return message + " (see '" + misuse.getCommandLine().getCommandSpec().qualifiedName() + " --help')";
    }

    private static int fail(Throwable cause) {
        if (cause instanceof RunException broken) {
            System.err.print(broken.details());
        }
        System.err.println("dakota: " + describe(cause).replace("\r", "").replace('\n', ' '));
        return ExitStatus.FAILURE;
    }
}
