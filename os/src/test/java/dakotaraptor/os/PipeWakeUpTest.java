package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.TaskControlBlock;
import org.junit.jupiter.api.Test;

/** A pipe wakes only as many waiters as it can serve, and never too few. */
class PipeWakeUpTest extends KernelTest implements KernelEvents {
    private static final int READERS = 200;
    private static final String CROWD = """
            sys pipe, buffer
            li s0, %d
            1: sys thread_create, reader, 0
            blt a0, s0, 1b
            sys sleep, 1
            %s
            sys wait_siblings
            ---
            reader: sys read, 3, buffer, 1
            sys exit, 0
            """;

    private int wakeUps;

    @Override
    public void woken(TaskControlBlock task, Blocker blocker) {
        wakeUps += blocker.wokenBy() == Blocker.WokenBy.PIPE ? 1 : 0;
    }

    @Test
    void aByteWakesOneReader() {
        rig.watch(this).succeed(CROWD.formatted(READERS, """
                1: sys write, 4, buffer, 1
                sys sleep, 1
                addi s0, s0, -1
                bnez s0, 1b"""));
        assertThat(wakeUps).isEqualTo(READERS);
    }

    @Test
    void oneWriteServesAsManyReadersAsItHasBytesFor() {
        rig.succeed(CROWD.formatted(READERS, "sys write, 4, buffer, s0"));
        assertThat(rig.results(Syscall.READ)).hasSize(READERS).containsOnly(1L);
    }

    @Test
    void aReaderThatIsKilledAfterItsWakeUpPassesItOn() {
        rig.succeed("""
                sys pipe, buffer
                sys fork
                beqz a0, reader
                sys fork
                beqz a0, reader
                sys sleep, 1
                sys write, 4, buffer, 1
                sys kill, 2, 4
                sys wait_process, 3, 0
                ---
                reader: sys read, 3, buffer, 1
                sys exit, 0
                """);
        assertThat(rig.results(Syscall.READ)).containsExactly(1L);
    }

    @Test
    void aReadThatHasBegunGetsTheNextBytes() {
        rig.succeed("""
                sys pipe, buffer
                sys thread_create, reader, 0
                sys thread_create, reader, 0
                li s0, 4
                1: sys sleep, 1
                sys write, 4, buffer, 1
                addi s0, s0, -1
                bnez s0, 1b
                sys wait_thread, 1, 0
                ---
                reader: sys read, 3, buffer, 4
                sys exit, 0
                """);
        assertThat(rig.results(Syscall.READ)).containsExactly(4L);
    }

    @Test
    void oneReadServesEveryWriterThatWaitsForRoom() {
        rig.succeed("""
                sys pipe, buffer
                li s0, 50
                1: sys thread_create, writer, 0
                blt a0, s0, 1b
                sys sleep, 1
                sys sbrk, 150000
                mv s0, a0
                sys read, 3, s0, 150000
                sys wait_siblings
                ---
                writer: sys write, 4, buffer, 3000
                sys exit, 0
                """);
        assertThat(rig.results(Syscall.WRITE)).hasSize(50).containsOnly(3000L);
    }
}
