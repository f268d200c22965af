package dakotaraptor.tests;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;

/** A real terminal with {@code sh} in it, on a tmux server of its own. A test presses keys and reads the screen. */
final class Tmux implements AutoCloseable {
    static final String PROMPT = "host$";

    private final OutsideTool tmux = OutsideTool.require("tmux");
    private final Path socket;

    /** The server's socket goes in {@code folder}. The shell starts at the top of the checkout. */
    Tmux(Path folder) {
        socket = folder.resolve("tmux");
        String shell = "env ENV= MAKEFLAGS= MAKELEVEL= PS1='" + PROMPT + " ' sh";
        tell("-f", "/dev/null", "new-session", "-d", "-x", "200", "-y", "200", "-c", Dakota.ROOT, shell);
        awaitLastLine(PROMPT);
    }

    private String tell(Object... words) {
        List<Object> command = new ArrayList<>(List.of("-S", socket));
        command.addAll(List.of(words));
        return tmux.run(command.toArray()).succeeded();
    }

    /** Types a line and Enter. */
    void enter(String line) {
        tell("send-keys", "-l", line);
        press("Enter");
    }

    /** Presses keys by their tmux names, such as {@code C-a}. */
    void press(String... keys) {
        for (String key : keys) {
            tell("send-keys", key);
        }
    }

    /** Waits until the screen has {@code text}, and returns the screen. Its lines are unwrapped and trimmed. */
    String await(String text) {
        return await(text, screen -> screen.contains(text));
    }

    String awaitLastLine(String text) {
        return await(text, screen -> screen.endsWith(text));
    }

    private String await(String what, Predicate<String> shown) {
        long deadline = System.nanoTime() + Child.PATIENCE.toNanos();
        while (true) {
            String screen =
                    tell("capture-pane", "-p", "-J").replaceAll(" +\n", "\n").stripTrailing();
            if (shown.test(screen)) {
                return screen;
            }
            if (System.nanoTime() > deadline) {
                throw new AssertionError("never saw '" + what + "' on:\n" + screen);
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(30)); // tmux cannot tell us when a screen changes.
        }
    }

    /** The process of the shell, whose children are what the test has started. */
    ProcessHandle shell() {
        long pid = Long.parseLong(tell("display-message", "-p", "#{pane_pid}").strip());
        return ProcessHandle.of(pid).orElseThrow();
    }

    @Override
    public void close() {
        shell().descendants().forEach(ProcessHandle::destroyForcibly);
        tell("kill-server");
    }
}
