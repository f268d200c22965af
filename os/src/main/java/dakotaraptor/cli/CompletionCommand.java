package dakotaraptor.cli;

import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.AutoComplete;
import picocli.CommandLine.Command;

/** {@code dakota completion}: a completion script generated from the commands themselves. */
@Command(
        name = "completion",
        description = "Print a completion script for bash or zsh.",
        footer = "%nTo use it: source <(dakota completion)")
final class CompletionCommand implements Callable<Integer> {
    @Override
    public Integer call() {
        var everyCommand = Main.commandLine();
        PrintWriter out = everyCommand.getOut();
        out.print(AutoComplete.bash("dakota", everyCommand));
        out.flush();
        return 0;
    }
}
