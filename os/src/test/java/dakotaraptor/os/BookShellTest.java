package dakotaraptor.os;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.os.boot.BootOptions;
import dakotaraptor.os.boot.Outcome;
import org.junit.jupiter.api.Test;

/** Programs with the habits of the book's: a shell that ignores the end of input, and an initproc that never exits. */
class BookShellTest extends KernelTest {
    private static final byte[] INITPROC = Asm.program("""
            sys fork
            beqz a0, child
            1: sys waitpid, -1, buffer
            sys yield
            j 1b
            child: sys exec, shell, 0
            ---
            shell: .string "user_shell"
            """);

    /** Echoes what it reads, starts another shell at a + and waits for it, and crashes at a !. */
    private static final byte[] SHELL = Asm.program("""
            next: li s0, buffer
            sb zero, 0(s0)
            sys read, 0, buffer, 1
            sys write, 1, buffer, 1
            lbu t0, 0(s0)
            li t1, 0x21
            beq t0, t1, crash
            li t1, 0x2b
            bne t0, t1, next
            sys fork
            beqz a0, next
            sys wait_process, -1, 0
            j next
            crash: ebreak
            """);

    private Rig typing(String script) {
        return rig.file("initproc", INITPROC).file("user_shell", SHELL).input(script);
    }

    @Test
    void aShellStartedByTheShellEndsWithTheScript() {
        assertThat(typing("a+b+c").boot(BootOptions.shell())).isEqualTo(new Outcome.Exited(0));
        assertThat(rig.output()).isEqualTo("a+b+c\n");
    }

    @Test
    void soDoesAShellRunAlone() {
        assertThat(typing("a").exec("user_shell")).isEqualTo(new Outcome.Exited(0));
        assertThat(rig.output()).isEqualTo("a\n");
    }

    @Test
    void anInitprocThatOutlivesItsShellIsReported() {
        assertThat(typing("a!never\n").boot(BootOptions.shell())).isEqualTo(new Outcome.Deadlocked());
        assertThat(rig.output())
                .containsSubsequence("SIGTRAP", "Deadlock in process 0 (initproc)", "a child, but has none (polling)")
                .doesNotContain("never");
    }

    @Test
    void aWaitWithNoChildStillFailsHoweverOftenItIsTried() {
        rig.succeed("""
                li s0, 5000
                li s1, -1
                1: sys waitpid, -1, 0
                bne a0, s1, wrong
                addi s0, s0, -1
                bnez s0, 1b
                ---
                wrong: sys exit, 1
                """);
    }
}
