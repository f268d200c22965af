package dakotaraptor.vm.console;

import java.io.IOException;

/** What the console asks of whoever runs the machine. The methods are called on any thread. */
public interface Controls {
    /** Someone typed Ctrl-A x. */
    void quit();

    /** Answers one line typed at the monitor. Telnet clients reach this, so it must give no access to the host. */
    String monitor(String commandLine);

    /** Standard output takes no more, and nobody else can be watching. */
    void outputFailed(IOException cause);
}
