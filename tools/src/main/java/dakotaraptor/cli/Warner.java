package dakotaraptor.cli;

import dakotaraptor.explore.Names;
import dakotaraptor.explore.check.Checks;
import dakotaraptor.explore.check.Warning;
import dakotaraptor.explore.report.Loop;
import dakotaraptor.explore.report.Page;
import dakotaraptor.explore.run.Observer;
import dakotaraptor.explore.run.Spin;
import dakotaraptor.inspect.model.Sources;
import dakotaraptor.vm.board.Halt;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.console.Console;
import java.util.List;
import java.util.function.Supplier;

/** Prints what the checks and a replay find in a run, as they find it. */
final class Warner implements Checks.Listener, Observer {
    private final ConsoleSession session;
    private final Machine machine;
    private final Sources sources;
    private boolean endedLivelock;

    Warner(ConsoleSession session, Machine machine, Sources sources) {
        this.session = session;
        this.machine = machine;
        this.sources = sources;
    }

    /** Whether it has stopped the machine because the program could never end. */
    boolean endedLivelock() {
        return endedLivelock;
    }

    @Override
    public void warns(Warning.Kind kind, String key, Supplier<Warning> words) {
        List<String> lines = words.get().lines();
        report(lines.get(0), lines.subList(1, lines.size()));
    }

    @Override
    public void notices(String line) {
        session.report(line + "\n");
    }

    /** Someone with a debugger may want to look at the loops. */
    @Override
    public void livelocked(List<Spin> spins) {
        report("livelock: these threads go round for ever", Loop.lines(Loop.of(sources, spins)));
        if (session.gdb() == null) {
            endedLivelock = true;
            machine.stop(new Halt.Quit());
        }
    }

    private void report(String title, List<String> lines) {
        int width = Console.columns(false);
        session.report(new Page(width - "dakota: ".length())
                        .wrap(Names.printable(title), 4)
                        .toString()
                + new Page(width).lines(lines));
    }
}
