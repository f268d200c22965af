package dakotaraptor.vm.isa;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dakotaraptor.vm.cpu.Engine;
import dakotaraptor.vm.cpu.Rig;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AssemblerTest {
    @Test
    void liLoadsAnyConstant() {
        Rig rig = new Rig(Engine.INTERPRETER);
        Random random = new Random(1);
        for (int shift = 0; shift < Long.SIZE; shift++) {
            for (long value : new long[] {1L << shift, (1L << shift) - 1, -1L << shift, random.nextLong() >> shift}) {
                assertThat(rig.evaluate("li a0, " + value)).isEqualTo(value);
            }
        }
    }

    @Test
    void aForwardLabelMayDecideTheLengthOfLi() {
        Rig rig = new Rig(Engine.INTERPRETER);
        assertThat(rig.evaluate("li a0, here; here: auipc a1, 0")).isEqualTo(rig.get("a1"));
    }

    @Test
    void numericLabelsFindTheNearestDefinition() {
        assertSame("1: j 1f; 1: j 1b; j 1f; nop; 1:", "j . + 4; j .; j . + 8; nop");
    }

    @Test
    void irpRepeatsAndNests() {
        assertSame(
                ".irp a, 1, 2\n.irp b, 3, 4\nsd x\\a, \\b*8(sp)\n.endr\n.endr",
                "sd ra, 24(sp); sd ra, 32(sp); sd sp, 24(sp); sd sp, 32(sp)");
    }

    @Test
    void expressionsHaveTheGnuPrecedence() {
        Program program =
                Assembler.assemble(".equ a, 1 + 1 << 4 | 3; .equ b, -(a - 0x10) * 'a' / 0b10; .equ c, 010", 0);
        assertThat(program.symbols()).isEqualTo(Map.of("a", 20L, "b", -194L, "c", 8L));
    }

    @Test
    void dataIsLittleEndianAndStringsHideCommentSigns() {
        Program program = Assembler.assemble(".half 0x102; .string \"#,;\\n\" # comment\n.balign 8; end: .byte -1", 16);
        assertThat(program.bytes()).containsExactly(2, 1, '#', ',', ';', '\n', 0, 0, -1);
        assertThat(program.address("end")).isEqualTo(24);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            frob a0             | unknown instruction frob
            addi a0, a0, 2048   | 2048 is out of range
            addi a0, f0, 1      | expected an integer register, found f0
            add a0, a0          | too few operands
            ecall a0            | too many operands
            ld a0, sp           | expected offset(register)
            j nowhere           | unknown symbol nowhere
            beqz a0, . + 5000   | is out of range
            c.lw a0, 0(t0)      | t0 is out of range
            c.mv a0, zero       | these operands are reserved
            li a0, (1           | bad expression
            start:              | start is defined twice
            .balign 3           | power of two
            .irp n, 1           | .irp without .endr
            """)
    void anErrorNamesItsLine(String line, String problem) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Assembler.assemble("start: nop\n" + line, 0))
                .withMessageStartingWith("line 2: ")
                .withMessageContaining(problem);
    }

    private static void assertSame(String source, String plain) {
        assertThat(Assembler.assemble(source, 0).bytes())
                .isEqualTo(Assembler.assemble(plain, 0).bytes());
    }
}
