package dakotaraptor.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.StringWriter;
import java.io.Writer;
import java.util.List;
import org.junit.jupiter.api.Test;

class TraceFileTest {
    @Test
    void textStaysText() {
        Json json = new Json()
                .put("name", "a\"},{\\\n\0\u00e9")
                .putThousandths("ts", 1005)
                .put("list", List.of(new Json()));
        assertThat(json).hasToString("{\"name\":\"a\\\"},{\\\\\\n\\u0000\\u00e9\",\"ts\":1.005,\"list\":[{}]}");
    }

    @Test
    void aFullFileDropsEventsAndIsStillAnArray() throws IOException {
        StringWriter out = new StringWriter();
        try (TraceFile file = new TraceFile(out, 12)) {
            for (int i = 0; i < 5; i++) {
                file.add(new Json().put("n", i));
            }
            assertThat(file.isFull()).isTrue();
        }
        assertThat(out).hasToString("[\n{\"n\":0},\n{\"n\":1}\n]\n");
    }

    @Test
    void aFailureToWriteWaitsForTheClose() throws IOException {
        Writer broken = Writer.nullWriter();
        broken.close();
        TraceFile file = new TraceFile(broken, 100);
        file.add(new Json());
        assertThatThrownBy(file::close).isInstanceOf(IOException.class);
    }
}
