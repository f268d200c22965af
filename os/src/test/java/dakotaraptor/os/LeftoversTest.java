package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Outcome;
import org.junit.jupiter.api.Test;

/** Processes that outlive the program that made them. */
class LeftoversTest extends KernelTest {
    private Outcome leaveBehind(String child) {
        return rig.run("sys fork\nbeqz a0, child\nsys exit, 7\n---\nchild: " + child + "\nword: .string \"late\"");
    }

    @Test
    void aChildMayFinishAfterItsParent() {
        assertThat(leaveBehind("sys sleep, 1500\nsys write, 1, word, 4\nsys exit, 1"))
                .isEqualTo(new Outcome.Exited(7));
        assertThat(rig.output()).isEqualTo("late");
        assertThat(rig.kernel().timer().millis()).isBetween(1500L, 1510L);
    }

    @Test
    void oneThatGoesOnIsStoppedAfterTwoSecondsAndNamed() {
        assertThat(leaveBehind("sys sleep, 30\nj child")).isEqualTo(new Outcome.Exited(7));
        assertThat(rig.output())
                .isEqualTo("[kernel] Stopped process 2 (test): still running 2 s after the program ended\n");
        assertThat(rig.kernel().timer().millis()).isBetween(2000L, 2010L);
    }

    @Test
    void oneThatIsStuckDoesNotChangeTheStatus() {
        assertThat(leaveBehind("sys semaphore_create, 0\nsys semaphore_down, 0"))
                .isEqualTo(new Outcome.Exited(7));
        assertThat(rig.output())
                .isEqualTo("[kernel] Stopped process 2 (test): waiting for ever after the program ended\n");
    }

    @Test
    void ctrlCAtThePromptEndsACrowdThatHasFilledTheMachine() {
        rig.memory(8 << 20).file("bomb", Asm.program("1: sys fork\nbgez a0, 1b\nsys exit, 1"));
        rig.input("bomb\nsleep_simple\n\3free\npoweroff 5\n");
        assertThat(rig.boot(BootOptions.shell())).as(rig::output).isEqualTo(new Outcome.Exited(5));
        assertThat(rig.output()).contains("The machine is full, so Ctrl-C ends all");
    }

    @Test
    void ctrlCAtThePromptSparesAFewOrphans() {
        rig.file("daemon", Asm.program("sys fork\nbnez a0, 2f\n1: sys sleep, 10\nj 1b\n2: nop"));
        rig.input("daemon\n\3ps\npoweroff\n").boot(BootOptions.shell());
        assertThat(rig.output()).containsPattern("daemon +the clock|the clock.*daemon|daemon.*the clock");
    }
}
