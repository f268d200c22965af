package dakotaraptor.vm.isa;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Rewrites pseudo-instructions as the text of real ones. */
final class Pseudo {
    private Pseudo() {}

    /** The instructions that a pseudo-instruction at {@code pc} stands for, or none if it is not one. */
    static List<String> expand(String mnemonic, List<String> operands, long pc, Expression.Scope scope) {
        String form = mnemonic + "/" + operands.size();
        return switch (form) {
            case "li/2" -> loadImmediate(operands.get(0), Expression.evaluate(operands.get(1), scope));
            case "la/2", "lla/2" -> {
                long distance = Expression.evaluate(operands.get(1), scope) - pc;
                String rd = operands.get(0);
                yield List.of(auipc(rd, distance), "addi " + rd + "," + rd + "," + low(distance));
            }
            case "call/1" -> farJump("ra", "ra", Expression.evaluate(operands.get(0), scope) - pc);
            case "tail/1" -> farJump("zero", "t1", Expression.evaluate(operands.get(0), scope) - pc);
            default -> {
                String text = alias(form);
                if (text == null) {
                    yield List.of();
                }
                for (int i = 0; i < operands.size(); i++) {
                    text = text.replace("@" + i, operands.get(i));
                }
                yield List.of(text);
            }
        };
    }

    /** By mnemonic and number of operands; {@code @0} is the first operand. */
    private static @Nullable String alias(String form) {
        return switch (form) {
            case "nop/0" -> "addi zero,zero,0";
            case "c.nop/0" -> "c.addi zero,0";
            case "unimp/0" -> "csrrw zero,cycle,zero";
            case "mv/2" -> "addi @0,@1,0";
            case "not/2" -> "xori @0,@1,-1";
            case "neg/2" -> "sub @0,zero,@1";
            case "negw/2" -> "subw @0,zero,@1";
            case "sext.w/2" -> "addiw @0,@1,0";
            case "zext.b/2" -> "andi @0,@1,255";
            case "seqz/2" -> "sltiu @0,@1,1";
            case "snez/2" -> "sltu @0,zero,@1";
            case "sltz/2" -> "slt @0,@1,zero";
            case "sgtz/2" -> "slt @0,zero,@1";
            case "beqz/2" -> "beq @0,zero,@1";
            case "bnez/2" -> "bne @0,zero,@1";
            case "blez/2" -> "bge zero,@0,@1";
            case "bgez/2" -> "bge @0,zero,@1";
            case "bltz/2" -> "blt @0,zero,@1";
            case "bgtz/2" -> "blt zero,@0,@1";
            case "bgt/3" -> "blt @1,@0,@2";
            case "ble/3" -> "bge @1,@0,@2";
            case "bgtu/3" -> "bltu @1,@0,@2";
            case "bleu/3" -> "bgeu @1,@0,@2";
            case "j/1" -> "jal zero,@0";
            case "jal/1" -> "jal ra,@0";
            case "jr/1" -> "jalr zero,0(@0)";
            case "jalr/1" -> "jalr ra,0(@0)";
            case "jalr/3" -> "jalr @0,@2(@1)";
            case "ret/0" -> "jalr zero,0(ra)";
            case "fence/0" -> "fence iorw,iorw";
            case "sfence.vma/0" -> "sfence.vma zero,zero";
            case "sfence.vma/1" -> "sfence.vma @0,zero";
            case "csrr/2" -> "csrrs @0,@1,zero";
            case "csrw/2" -> "csrrw zero,@0,@1";
            case "csrs/2" -> "csrrs zero,@0,@1";
            case "csrc/2" -> "csrrc zero,@0,@1";
            case "csrwi/2" -> "csrrwi zero,@0,@1";
            case "csrsi/2" -> "csrrsi zero,@0,@1";
            case "csrci/2" -> "csrrci zero,@0,@1";
            case "rdcycle/1" -> "csrrs @0,cycle,zero";
            case "rdtime/1" -> "csrrs @0,time,zero";
            case "rdinstret/1" -> "csrrs @0,instret,zero";
            case "frcsr/1" -> "csrrs @0,fcsr,zero";
            case "fscsr/1" -> "csrrw zero,fcsr,@0";
            case "frrm/1" -> "csrrs @0,frm,zero";
            case "fsrm/1" -> "csrrw zero,frm,@0";
            case "frflags/1" -> "csrrs @0,fflags,zero";
            case "fsflags/1" -> "csrrw zero,fflags,@0";
            case "fmv.s/2" -> "fsgnj.s @0,@1,@1";
            case "fneg.s/2" -> "fsgnjn.s @0,@1,@1";
            case "fabs.s/2" -> "fsgnjx.s @0,@1,@1";
            case "fmv.d/2" -> "fsgnj.d @0,@1,@1";
            case "fneg.d/2" -> "fsgnjn.d @0,@1,@1";
            case "fabs.d/2" -> "fsgnjx.d @0,@1,@1";
            default -> null;
        };
    }

    private static List<String> loadImmediate(String rd, long value) {
        long low = low(value);
        if (value == low) {
            return List.of("addi " + rd + ",zero," + low);
        }
        List<String> steps = new ArrayList<>();
        boolean word = value == (int) value;
        if (word) {
            steps.add("lui " + rd + "," + high(value));
        } else {
            int shift = Long.numberOfTrailingZeros(value - low);
            steps.addAll(loadImmediate(rd, (value - low) >> shift));
            steps.add("slli " + rd + "," + rd + "," + shift);
        }
        if (low != 0) {
            steps.add((word ? "addiw " : "addi ") + rd + "," + rd + "," + low);
        }
        return steps;
    }

    private static List<String> farJump(String link, String scratch, long distance) {
        return List.of(auipc(scratch, distance), "jalr " + link + "," + low(distance) + "(" + scratch + ")");
    }

    private static String auipc(String rd, long distance) {
        long upper = distance - low(distance);
        if (upper != (int) upper) {
            throw new IllegalArgumentException("the address is more than 2 GiB away");
        }
        return "auipc " + rd + "," + high(distance);
    }

    /** The low twelve bits, which an instruction adds as a signed number. */
    private static long low(long value) {
        return value << 52 >> 52;
    }

    /** The twenty bits that go with {@link #low}. */
    private static long high(long value) {
        return (value - low(value)) >> 12 & 0xfffff;
    }
}
