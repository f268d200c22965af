package dakotaraptor.vm.isa;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** The table agrees with itself, whichever way it is read. */
class TableTest {
    private static final long PC = 0x8000_0000L;

    @Test
    void rowsOverlapOnlyWhereTheManualCarvesOneOutOfAnother() {
        List<String> overlaps = new ArrayList<>();
        List<Encoding> rows = Decoder.ENCODINGS;
        for (int i = 0; i < rows.size(); i++) {
            Encoding first = rows.get(i);
            assertThat(first.match() & ~first.mask()).as(first.name()).isZero();
            for (Encoding second : rows.subList(i + 1, rows.size())) {
                int both = first.match() | second.match() | (~first.mask() & ~second.mask());
                if (first.matches(both) && second.matches(both)) {
                    overlaps.add(first.mnemonic() + " " + second.mnemonic());
                }
            }
        }
        assertThat(overlaps)
                .containsExactly(
                        "fence.tso fence", "c.addi16sp c.lui", "c.srli64 c.srli", "c.srai64 c.srai", "c.slli64 c.slli");
    }

    @Test
    void everyRowAssemblesFromItsOwnDisassembly() {
        Random random = new Random(1);
        StringBuilder source = new StringBuilder();
        ByteBuffer expected = ByteBuffer.allocate(1 << 16).order(ByteOrder.LITTLE_ENDIAN);
        for (Encoding row : Decoder.ENCODINGS) {
            int operandBits = 0;
            for (Operand operand : row.operands()) {
                operandBits |= operand.style == Operand.Style.HIDDEN ? 0 : operand.mask();
            }
            for (int i = 0; i < 20; i++) {
                int bits = row.match() | (random.nextInt() & operandBits);
                String text = Disassembler.disassemble(bits, PC + expected.position());
                if (!text.contains("unknown")) {
                    source.append(text).append('\n');
                    expected.putInt(bits).position(expected.position() - 4 + Decoder.length(bits));
                }
            }
        }
        assertThat(Assembler.assemble(source.toString(), PC).bytes())
                .isEqualTo(Arrays.copyOf(expected.array(), expected.position()));
    }

    @Test
    void compressedFormsExpand() {
        assertThat(Decoder.decode(0x1101)).isEqualTo(new Instruction(Op.ADDI, Reg.SP, Reg.SP, 0, 0, -32, 0, 0x1101));
        assertThat(Decoder.decode(0xec06)).isEqualTo(new Instruction(Op.SD, 0, Reg.SP, Reg.RA, 0, 24, 0, 0xec06));
        assertThat(Decoder.decode(0x9782)).isEqualTo(new Instruction(Op.JALR, Reg.RA, Reg.A5, 0, 0, 0, 0, 0x9782));
        assertThat(Decoder.decode(0x1234_852e)).isEqualTo(new Instruction(Op.ADD, Reg.A0, 0, Reg.A1, 0, 0, 0, 0x852e));
    }

    @Test
    void reservedEncodingsAreIllegal() {
        for (int bits : new int[] {0, 0x0004, 0x2001, 0x6101, 0x6081, 0x4002, 0x8002, 0x8000, -1, 0x0200_101b}) {
            assertThat(Decoder.decode(bits).op()).as("%x", bits).isEqualTo(Op.ILLEGAL);
        }
    }

    @Test
    void namesAndNumbersCorrespond() {
        assertThat(Csr.number("pmpaddr17")).isEqualTo(0x3c1);
        assertThat(Csr.name(0xc1f)).isEqualTo("hpmcounter31");
        assertThat(Csr.name(0x7ff)).isNull();
        assertThat(List.of(Reg.number("fp"), Reg.number("x31"), Reg.floatNumber("fs11"), Reg.number("x32")))
                .containsExactly(8, 31, 27, -1);
    }
}
