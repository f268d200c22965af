package dakotaraptor.explore.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dakotaraptor.easyfs.DefaultImage;
import dakotaraptor.explore.schedule.Schedule;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.device.MemoryDisk;
import java.io.InputStream;
import java.util.List;
import org.junit.jupiter.api.Test;

class RunnerTest {
    @Test
    void aPanicKeepsItsReportApartFromTheOneLineMessage() {
        MemoryDisk disk = new MemoryDisk(DefaultImage.prefix(), DefaultImage.BLOCKS);
        Input input = new Input(InputStream.nullInputStream());
        Runner runner = new Runner(new Subject(disk, List.of("hello_world"), 8 << 20, input, false));
        Observer bug = new Observer() {
            @Override
            public void syscallEntered(TaskControlBlock task, long number) {
                throw new IllegalStateException("planted");
            }
        };
        assertThatExceptionOfType(RunException.class)
                .isThrownBy(() -> runner.run(Plan.replay(Schedule.USUAL), new SharedMemory(), Long.MAX_VALUE, bug))
                .withMessage("the kernel panicked")
                .satisfies(panic -> assertThat(panic.details())
                        .contains("planted", "hello_world")
                        .endsWith("\n"));
    }
}
