package dakotaraptor.vm.console;

import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** Remembers what the console asked for. Its monitor answers a line by quoting it. */
final class RecordedControls implements Controls {
    final List<String> calls = new CopyOnWriteArrayList<>();

    @Override
    public void quit() {
        calls.add("quit");
    }

    @Override
    public String monitor(String commandLine) {
        calls.add("monitor " + commandLine);
        return "<" + commandLine + ">";
    }

    @Override
    public void outputFailed(IOException cause) {
        calls.add("failed " + cause.getMessage());
    }
}
