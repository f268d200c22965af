package dakotaraptor.tests;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.isa.Assembler;
import dakotaraptor.vm.isa.Csr;
import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Disassembler;
import dakotaraptor.vm.isa.Instruction;
import dakotaraptor.vm.isa.Op;
import dakotaraptor.vm.isa.Shape;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Our instruction table against GNU binutils, which shares no code with it. */
class BinutilsTest {
    private static final long ORIGIN = 0x8000_0000L;
    private static final int SAMPLES_PER_OP = 200;
    private static final int ILLEGAL_SAMPLES = 20_000;
    private static final Pattern LINE = Pattern.compile("(?m)^ *([0-9a-f]+):\t([0-9a-f]+) +\t([^#\n]*)");

    @TempDir
    Path folder;

    @Test
    void everyOperationIsSampled() {
        assertThat(Encodings.fullSize(new Random(1)).keySet())
                .containsAll(
                        Arrays.stream(Op.values()).filter(op -> op != Op.GATE).toList());
    }

    @Test
    void objdumpReadsEveryInstructionAsWeDo() throws IOException {
        List<Integer> samples = samples();
        Path file = Files.write(folder.resolve("code.bin"), bytes(samples));
        String listing = OutsideTool.cross("objdump")
                .run("-Dz", "-b", "binary", "-m", "riscv:rv64", "-M", "no-aliases", "--adjust-vma=" + ORIGIN, file)
                .succeeded();

        List<String> differences = new ArrayList<>();
        int lines = 0;
        for (Matcher line = LINE.matcher(listing); line.find(); lines++) {
            int bits = Integer.parseUnsignedInt(line.group(2), 16);
            String theirs = line.group(3).strip().replace('\t', ' ');
            String ours = Disassembler.disassemble(bits, Long.parseLong(line.group(1), 16));
            if (!ours.equals(theirs) && !isKnownDifference(Decoder.decode(bits), ours, theirs)) {
                differences.add(line.group(2) + ": " + ours + " | " + theirs);
            }
        }
        assertThat(lines).isEqualTo(samples.size());
        assertThat(differences).isEmpty();
    }

    @Test
    void theGnuAssemblerEncodesEveryInstructionAsWeDo() throws IOException {
        StringBuilder ours = new StringBuilder();
        StringBuilder theirs = new StringBuilder(".option norelax\n");
        for (int bits : samples()) {
            Instruction instruction = Decoder.decode(bits);
            String text = Disassembler.disassemble(bits, 0);
            if (instruction.op() == Op.ILLEGAL || !isAccepted(instruction, text)) {
                continue;
            }
            if (instruction.op().shape() == Shape.BRANCH || instruction.op() == Op.JAL) {
                text = text.substring(0, text.lastIndexOf("0x")) + ".+(" + instruction.imm() + ")";
            }
            ours.append(text).append('\n');
            theirs.append(instruction.length() == 2 ? ".option rvc\n" : ".option norvc\n");
            theirs.append(text).append('\n');
        }
        Path source = Files.writeString(folder.resolve("code.s"), theirs);
        Path object = folder.resolve("code.o");
        Path linked = folder.resolve("code.elf");
        Path raw = folder.resolve("code.bin");
        OutsideTool.cross("as").run("-march=rv64gc", "-W", "-o", object, source).succeeded();
        OutsideTool.cross("ld")
                .run("-melf64lriscv", "-e0", "-Ttext=0x80000000", "-o", linked, object)
                .succeeded();
        OutsideTool.cross("objcopy").run("-Obinary", "-j.text", linked, raw).succeeded();

        byte[] expected = Files.readAllBytes(raw);
        byte[] actual = Assembler.assemble(ours.toString(), ORIGIN).bytes();
        assertThat(actual.length).isGreaterThan(100_000);
        assertThat(Arrays.mismatch(actual, Arrays.copyOf(expected, actual.length)))
                .as("offset of the first difference")
                .isEqualTo(-1);
    }

    private static boolean isKnownDifference(Instruction instruction, String ours, String theirs) {
        if (theirs.startsWith(".")) {
            // Binutils lists as data what the manual tells a hart to execute with its spare fields ignored.
            return instruction.op() == Op.ILLEGAL
                    || instruction.op().shape() == Shape.FENCE
                    || isNeverRounded(instruction);
        }
        if (instruction.op().shape() == Shape.CSR && Csr.name(instruction.imm()) == null) {
            // It has names for the CSRs of extensions that we lack.
            return ours.equals(theirs.replaceFirst(",\\w+,", ",0x" + Integer.toHexString(instruction.imm()) + ","));
        }
        return theirs.equals("c.addi16sp sp,0") && instruction.op() == Op.ILLEGAL; // Reserved, says the manual.
    }

    /** Some legal patterns have no spelling that the GNU assembler takes. */
    private static boolean isAccepted(Instruction instruction, String text) {
        return !text.contains("unknown") && !isNeverRounded(instruction);
    }

    /** An exact conversion with a rounding mode all the same. */
    private static boolean isNeverRounded(Instruction instruction) {
        return List.of(Op.FCVT_D_W, Op.FCVT_D_WU, Op.FCVT_D_S).contains(instruction.op()) && instruction.mode() != 0;
    }

    private static List<Integer> samples() {
        Random random = new Random(1);
        List<Integer> samples = new ArrayList<>();
        for (Map.Entry<Op, List<Integer>> entry : Encodings.fullSize(random).entrySet()) {
            List<Integer> all = entry.getValue();
            Collections.shuffle(all, random);
            int wanted = entry.getKey() == Op.ILLEGAL ? ILLEGAL_SAMPLES : SAMPLES_PER_OP;
            samples.addAll(all.subList(0, Math.min(all.size(), wanted)));
        }
        Encodings.compressed().forEach(instruction -> samples.add(instruction.bits()));
        return samples;
    }

    private static byte[] bytes(List<Integer> instructions) {
        ByteBuffer code = ByteBuffer.allocate(4 * instructions.size()).order(ByteOrder.LITTLE_ENDIAN);
        for (int bits : instructions) {
            if (Decoder.length(bits) == 2) {
                code.putShort((short) bits);
            } else {
                code.putInt(bits);
            }
        }
        return Arrays.copyOf(code.array(), code.position());
    }
}
