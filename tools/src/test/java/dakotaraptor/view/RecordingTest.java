package dakotaraptor.view;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.os.Rig;
import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.vm.board.EngineKind;
import java.io.InputStream;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RecordingTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            9000    | 99999 | 99 | 99999 | 9,000 instructions
            9999999 | 50    | 99 | 99999 | 50 events
            9999999 | 99999 | 3  | 99999 | 3 threads
            9999999 | 99999 | 99 | 20    | 20 bytes of output
            """)
    void itStopsAtEachBoundSaysSoAndCanStillBeSeen(long instructions, int events, int tasks, int output, String bound) {
        Setup setup = new Setup(
                "threads",
                false,
                new Rig(EngineKind.INTERPRETER).image(),
                8 << 20,
                () -> BootOptions.program("threads", List.of("threads")),
                null);
        Session session = new Session(
                setup, new Recording.Bounds(instructions, events, tasks, output), InputStream.nullInputStream());
        assertThat(session.record()).isEqualTo(Timeline.Status.FULL);
        Timeline timeline = session.timeline(0);
        assertThat(timeline.remark()).isEqualTo("The recording stops at its bound of " + bound + ".");
        assertThat(session.at(timeline.end()).state(1).tasks().processes()).hasSize(1);
    }
}
