package dakotaraptor.cli;

import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;

/** Shows an address in the user's browser. It asks the system, since AWT would take longer to load than the page. */
final class Browser {
    private Browser() {}

    /** Does nothing where there is no screen. The address has been printed, so no failure here is the command's. */
    static void open(String address) {
        List<String> command = new ArrayList<>(opener());
        if (command.isEmpty()) {
            return;
        }
        command.add(address);
        try {
            new ProcessBuilder(command)
                    .redirectOutput(Redirect.DISCARD)
                    .redirectError(Redirect.DISCARD)
                    .start();
        } catch (IOException e) {
            System.err.println("view: cannot start " + command.get(0) + ", so open that address yourself");
        }
    }

    private static List<String> opener() {
        String named = System.getenv().getOrDefault("BROWSER", "");
        String system = System.getProperty("os.name");
        if (!named.isBlank()) {
            return List.of(named);
        } else if (system.startsWith("Mac")) {
            return List.of("open");
        } else if (system.startsWith("Windows")) {
            return List.of("rundll32", "url.dll,FileProtocolHandler");
        }
        boolean hasScreen = System.getenv("DISPLAY") != null || System.getenv("WAYLAND_DISPLAY") != null;
        return hasScreen ? List.of("xdg-open") : List.of();
    }
}
