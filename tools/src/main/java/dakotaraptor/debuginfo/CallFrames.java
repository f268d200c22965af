package dakotaraptor.debuginfo;

import dakotaraptor.vm.isa.Reg;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The call-frame information in {@code .debug_frame} and {@code .eh_frame}. For each function it has a program which,
 * run as far as an instruction, leaves the {@link FrameRule} that holds there. Immutable once made.
 */
final class CallFrames {
    // The operations whose top two bits are not zero have an operand in the other six.
    private static final int ADVANCE_LOC = 1;
    private static final int OFFSET = 2;
    private static final int RESTORE = 3;

    private static final int NOP = 0x00;
    private static final int ADVANCE_LOC1 = 0x02;
    private static final int ADVANCE_LOC2 = 0x03;
    private static final int ADVANCE_LOC4 = 0x04;
    private static final int OFFSET_EXTENDED = 0x05;
    private static final int RESTORE_EXTENDED = 0x06;
    private static final int UNDEFINED = 0x07;
    private static final int SAME_VALUE = 0x08;
    private static final int REMEMBER_STATE = 0x0a;
    private static final int RESTORE_STATE = 0x0b;
    private static final int DEF_CFA = 0x0c;
    private static final int DEF_CFA_REGISTER = 0x0d;
    private static final int DEF_CFA_OFFSET = 0x0e;
    private static final int OFFSET_EXTENDED_SF = 0x11;
    private static final int DEF_CFA_OFFSET_SF = 0x13;

    // How .eh_frame stores an address: a size in the low bits, and whether it counts from where it is stored.
    private static final int ABSOLUTE = 0x00;
    private static final int SIGNED_4 = 0x0b;
    private static final int PC_RELATIVE = 0x10;

    private static final int MOST_REMEMBERED = 64;

    private final Sections sections;
    private final RangeMap<Description> descriptions = new RangeMap<>();

    /** What many functions share, which DWARF calls a CIE. */
    private record Common(long codeUnit, long dataUnit, int addressForm, boolean augmented, Cursor program) {}

    /** One function's, an FDE. */
    private record Description(long start, Common common, Cursor program) {}

    CallFrames(Sections sections) {
        this.sections = sections;
        Malformed.salvage(() -> read(".debug_frame", false));
        Malformed.salvage(() -> read(".eh_frame", true));
    }

    /** Null if the function has no description, or one that uses more than compilers do for ordinary code. */
    @Nullable
    FrameRule ruleAt(long pc) {
        Description description = descriptions.at(pc);
        try {
            return description == null ? null : new Interpreter(description).runTo(pc);
        } catch (Malformed beyondUs) {
            return null;
        }
    }

    private void read(String section, boolean loaded) {
        Map<Long, Common> commons = new HashMap<>();
        for (Cursor in = sections.at(section, 0); in.hasMore(); ) {
            long start = in.position();
            Cursor record = in.takeRecord();
            Malformed.salvage(() -> {
                long here = record.position();
                long link = record.offset();
                if (loaded ? link == 0 : (int) link == -1) {
                    commons.put(start, readCommon(record));
                } else {
                    add(record, commons.get(loaded ? here - link : link), sections.addressOf(section));
                }
            });
        }
    }

    private static Common readCommon(Cursor in) {
        int version = in.u8();
        String augmentation = in.string();
        in.skip(version >= 4 ? 2 : 0); // The sizes of an address and of a segment selector.
        long codeUnit = in.uleb();
        long dataUnit = in.sleb();
        Malformed.unless(in.uleb() == Reg.RA);
        int addressForm = ABSOLUTE;
        Cursor extras = in.take(augmentation.startsWith("z") ? in.uleb() : 0);
        for (int i = 0; i < augmentation.length(); i++) {
            switch (augmentation.charAt(i)) {
                case 'R' -> addressForm = extras.u8();
                case 'P' -> number(extras, extras.u8());
                case 'L' -> extras.u8();
                default -> {}
            }
        }
        return new Common(codeUnit, dataUnit, addressForm, augmentation.startsWith("z"), in);
    }

    private void add(Cursor in, @Nullable Common common, long sectionAddress) {
        if (common != null) {
            long from = (common.addressForm() & PC_RELATIVE) == 0 ? 0 : sectionAddress + in.position();
            long start = from + number(in, common.addressForm());
            long length = number(in, common.addressForm());
            in.skip(common.augmented() ? in.uleb() : 0);
            if (sections.isCode(start)) {
                descriptions.add(new Range(start, start + length), new Description(start, common, in));
            }
        }
    }

    private static long number(Cursor in, int form) {
        Malformed.unless((form & 0xf) == SIGNED_4 || (form & 0xf) == ABSOLUTE);
        return (form & 0xf) == SIGNED_4 ? (int) in.u32() : in.u64();
    }

    private static final class Interpreter {
        private final Description description;
        private final Common common;
        private final Deque<FrameRule> remembered = new ArrayDeque<>();
        private FrameRule rule = new FrameRule();
        private long location;

        Interpreter(Description description) {
            this.description = description;
            common = description.common();
            location = description.start();
        }

        FrameRule runTo(long pc) {
            for (Cursor program : new Cursor[] {common.program(), description.program()}) {
                Cursor in = program.at(program.position());
                while (in.hasMore() && location <= pc) {
                    step(in);
                }
            }
            return rule;
        }

        private void step(Cursor in) {
            int operation = in.u8();
            switch (operation >> 6) {
                case ADVANCE_LOC -> location += (operation & 0x3f) * common.codeUnit();
                case OFFSET -> save(operation & 0x3f, in.uleb());
                case RESTORE -> save(operation & 0x3f, 0);
                default -> extended(operation, in);
            }
        }

        private void extended(int operation, Cursor in) {
            switch (operation) {
                case NOP -> {}
                case ADVANCE_LOC1 -> location += in.u8() * common.codeUnit();
                case ADVANCE_LOC2 -> location += in.u16() * common.codeUnit();
                case ADVANCE_LOC4 -> location += in.u32() * common.codeUnit();
                case OFFSET_EXTENDED -> save(in.uleb(), in.uleb());
                case OFFSET_EXTENDED_SF -> save(in.uleb(), in.sleb());
                case RESTORE_EXTENDED, SAME_VALUE -> save(in.uleb(), 0);
                case UNDEFINED -> rule.outermost |= in.uleb() == Reg.RA;
                case REMEMBER_STATE -> {
                    Malformed.unless(remembered.size() < MOST_REMEMBERED);
                    remembered.push(rule.copy());
                }
                case RESTORE_STATE -> {
                    Malformed.unless(!remembered.isEmpty());
                    rule = remembered.pop();
                }
                case DEF_CFA -> {
                    setBase(in.uleb());
                    rule.offset = in.uleb();
                }
                case DEF_CFA_REGISTER -> setBase(in.uleb());
                case DEF_CFA_OFFSET -> rule.offset = in.uleb();
                case DEF_CFA_OFFSET_SF -> rule.offset = in.sleb() * common.dataUnit();
                default -> throw new Malformed();
            }
        }

        private void setBase(long register) {
            Malformed.unless(register >= 0 && register < FrameRule.REGISTERS);
            rule.base = (int) register;
        }

        /** The floating-point registers have the higher numbers, and are of no use here. */
        private void save(long register, long units) {
            if (register >= 0 && register < FrameRule.REGISTERS) {
                rule.savedAt[(int) register] = (int) (units * common.dataUnit());
            }
        }
    }
}
