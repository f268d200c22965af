package dakotaraptor.view;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides who is served. Other users of the host can reach a loopback port, and so can any page in the user's browser:
 * the secret in the path keeps out the first, and {@code Host} and {@code Origin} the second, even if it has learnt the
 * secret or has pointed its own name at loopback.
 */
final class Guard {
    private static final int SECRET_BYTES = 16;
    private static final int PLAIN_PORT = 80;

    private final String root;
    private final List<String> hosts;

    Guard(int port) {
        byte[] secret = new byte[SECRET_BYTES];
        new SecureRandom().nextBytes(secret);
        root = "/" + HexFormat.of().formatHex(secret) + "/";
        String suffix = port == PLAIN_PORT ? "" : ":" + port;
        hosts = List.of("127.0.0.1" + suffix, "localhost" + suffix);
    }

    /** What the user is to open. */
    String address() {
        return "http://" + hosts.get(0) + root;
    }

    /** What follows the secret in the {@code target} of a request with these headers, or null to refuse it. */
    @Nullable
    String admit(String target, List<String> host, List<String> origin) {
        boolean ourHost = host.size() == 1 && hosts.contains(host.get(0));
        if (!ourHost || !(origin.isEmpty() || origin.equals(List.of("http://" + host.get(0))))) {
            return null;
        }
        String start = target.substring(0, Math.min(root.length(), target.length()));
        return MessageDigest.isEqual(bytes(start), bytes(root)) ? target.substring(root.length()) : null;
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
