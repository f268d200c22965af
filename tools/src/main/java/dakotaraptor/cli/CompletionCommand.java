package dakotaraptor.cli;

import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** {@code dakota completion}: a completion script generated from the commands themselves. */
@Command(
        name = "completion",
        description = "Print a completion script for bash or zsh.",
        footer = "%nTo use it: source <(dakota completion)")
final class CompletionCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        CommandLine everyCommand = Main.commandLine();
        PrintWriter out = everyCommand.getOut();
        // picocli offers an enum's values in capitals. It keeps them in a variable named after the flag's label, so two
        // flags of one command need different labels.
        out.print(Pattern.compile("(?<=_option_args=)\\([^)$\\\\]*\\)")
                .matcher(AutoComplete.bash("dakota", everyCommand))
                .replaceAll(values -> values.group().toLowerCase(Locale.ROOT)));
        out.flush();
        return 0;
    }
}
