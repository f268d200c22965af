package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

/** Runs the tests of {@code dakota view}'s page, which are JavaScript: tests/browser/view.test.js. */
class BrowserTest {
    @Test
    void thePageWorksInChromium() throws InterruptedException {
        Path folder = Dakota.ROOT.resolve("tests/browser");
        OutsideTool.require("chromium", "chromium-browser");
        OutsideTool.require("gdb-multiarch");
        OutsideTool.linuxCross("gcc");
        OutsideTool.requireFile(folder + "/node_modules/playwright-core", "it with 'npm ci' in tests/browser");
        try (Child node = OutsideTool.require("node").start("--test", folder.resolve("view.test.js"))) {
            node.process().waitFor(5 * Child.PATIENCE.toSeconds(), TimeUnit.SECONDS);
            assertThat(node.awaitExit().succeeded()).containsPattern("pass [1-9]");
        }
    }
}
