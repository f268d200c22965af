package dakotaraptor.tests;

import dakotaraptor.vm.isa.Decoder;
import dakotaraptor.vm.isa.Instruction;
import dakotaraptor.vm.isa.Op;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Bit patterns for every operation, found by decoding rather than by asking the table, which is under test. */
final class Encodings {
    private Encodings() {}

    /** Every 16-bit pattern, legal or not. */
    static List<Instruction> compressed() {
        List<Instruction> all = new ArrayList<>();
        for (int bits = 0; bits <= 0xffff; bits++) {
            if (Decoder.length(bits) == 2) {
                all.add(Decoder.decode(bits));
            }
        }
        return all;
    }

    /** Every 32-bit pattern, with {@code rd} and {@code rs1} random, and also zero where some forms need that. */
    static Map<Op, List<Integer>> fullSize(Random random) {
        Map<Op, List<Integer>> byOp = new EnumMap<>(Op.class);
        for (int opcode = 3; opcode < 0x80; opcode += 4) {
            if ((opcode & 0x1f) == 0x1f) {
                continue; // Longer than 32 bits.
            }
            for (int fields = 0; fields < 1 << 15; fields++) {
                int bits = opcode | (fields & 7) << 12 | fields >> 3 << 20;
                add(byOp, bits | random.nextInt(32) << 7 | random.nextInt(32) << 15);
                if (opcode == 0x73 || opcode == 0x0f) {
                    add(byOp, bits);
                }
            }
        }
        return byOp;
    }

    private static void add(Map<Op, List<Integer>> byOp, int bits) {
        byOp.computeIfAbsent(Decoder.decode(bits).op(), op -> new ArrayList<>()).add(bits);
    }
}
