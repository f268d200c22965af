package dakotaraptor.view;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The page's files, which all come from the jar: our own beside this class, and the libraries' from their WebJars. */
final class Assets {
    private static final String WEBJARS = "/META-INF/resources/webjars/";

    /** By the names under which they are served. The versions are those of the module's pom. */
    private static final Map<String, String> LIBRARIES = Map.of(
            "lib/preact.js", WEBJARS + "preact/10.26.4/dist/preact.module.js",
            "lib/hooks.js", WEBJARS + "preact/10.26.4/hooks/dist/hooks.module.js",
            "lib/d3.js", WEBJARS + "d3/7.9.0/dist/d3.min.js");

    /** The name by which a module imports each library. */
    static final Map<String, String> IMPORTS =
            Map.of("preact", "lib/preact.js", "preact/hooks", "lib/hooks.js", "d3", "lib/d3.js");

    private static final Pattern OURS = Pattern.compile("[a-z-]+\\.(js|css|html)");

    private Assets() {}

    /** The text of a file, or null if the page has none of that name. */
    static @Nullable String find(String name) {
        String resource = OURS.matcher(name).matches() ? name : LIBRARIES.get(name);
        return resource == null ? null : resource(resource);
    }

    static String read(String name) {
        String text = find(name);
        if (text == null) {
            throw new IllegalStateException(name + " is missing from the build");
        }
        return text;
    }

    /** The notices that must go with every copy of the libraries. */
    static String licences() {
        return "Preact\n\n" + resource(WEBJARS + "preact/10.26.4/LICENSE") + "\nD3\n\n"
                + resource(WEBJARS + "d3/7.9.0/LICENSE");
    }

    static byte[] sha256(byte[] bytes) {
        try {
            return MessageDigest.getInstance("SHA-256").digest(bytes);
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JDK has SHA-256", e);
        }
    }

    /** Any text of the jar's. The path must not be a request's. */
    static @Nullable String resource(String path) {
        try (InputStream in = Assets.class.getResourceAsStream(path)) {
            return in == null ? null : new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
