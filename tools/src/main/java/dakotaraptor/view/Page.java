package dakotaraptor.view;

import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Fills in {@code index.html}, to be served or to stand alone. No text of the guest's is ever put into the markup, and
 * the page's own policy forbids the browser to run any other script or to reach any other place.
 */
final class Page {
    private static final String MAIN = "main.js";
    private static final Pattern OWN_IMPORT = Pattern.compile("(?m)(?<=from ')\\./([a-z-]+\\.js)(?=';$)");
    private static final Pattern STYLE_IMPORT = Pattern.compile("@import '([a-z-]+\\.css)';");

    private Page() {}

    static String served() {
        Map<String, String> imports = new TreeMap<>();
        Assets.IMPORTS.forEach((name, file) -> imports.put(name, "./" + file));
        return fill("'self'", imports, "style.css", MAIN, "");
    }

    /** A page with every module inside it, and with the {@code recording}, which is in Base64. */
    static String standingAlone(String recording) {
        Map<String, String> imports = new TreeMap<>();
        Assets.IMPORTS.forEach((name, file) -> imports.put(name, dataUrl("javascript", Assets.read(file))));

        // A module in a data URL has no folder, so ours import each other by bare names instead.
        Deque<String> wanted = new ArrayDeque<>();
        wanted.add(MAIN);
        while (!wanted.isEmpty()) {
            String name = wanted.remove();
            if (!imports.containsKey(name)) {
                Matcher matcher = OWN_IMPORT.matcher(Assets.read(name));
                matcher.results().forEach(match -> wanted.add(match.group(1)));
                imports.put(name, dataUrl("javascript", matcher.replaceAll("$1")));
            }
        }
        String style = STYLE_IMPORT
                .matcher(Assets.read("style.css"))
                .replaceAll(match -> Matcher.quoteReplacement(Assets.read(match.group(1))));
        String data = "<script id=\"recording\" type=\"text/plain\">" + recording + "</script>\n<!--\n"
                + Assets.licences() + "-->";
        return fill("data:", imports, dataUrl("css", style), String.valueOf(imports.remove(MAIN)), data);
    }

    private static String fill(String source, Map<String, String> imports, String style, String main, String data) {
        String importMap = Wire.JSON.toJson(Map.of("imports", imports));
        String policy = "default-src 'none'; base-uri 'none'; form-action 'none'; img-src data:; connect-src " + source
                + "; style-src " + source + "; script-src " + source + " 'sha256-" + sha256(importMap) + "'";
        return Assets.read("index.html")
                .replace("{policy}", policy)
                .replace("{style}", style)
                .replace("{main}", main)
                .replace("{imports}", importMap)
                .replace("{recording}", data);
    }

    private static String dataUrl(String type, String text) {
        return "data:text/" + type + ";charset=utf-8;base64," + base64(text.getBytes(StandardCharsets.UTF_8));
    }

    private static String sha256(String text) {
        return base64(Assets.sha256(text.getBytes(StandardCharsets.UTF_8)));
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }
}
