package dakotaraptor.debuginfo;

import java.util.HashMap;
import java.util.Map;

/** How an attribute's value is stored, and what the number that is stored stands for. */
enum Form {
    ADDR(0x01, Meaning.ADDRESS),
    BLOCK2(0x03, Meaning.BLOCK),
    BLOCK4(0x04, Meaning.BLOCK),
    DATA2(0x05, Meaning.NUMBER),
    DATA4(0x06, Meaning.NUMBER),
    DATA8(0x07, Meaning.NUMBER),
    STRING(0x08, Meaning.TEXT),
    BLOCK(0x09, Meaning.BLOCK),
    BLOCK1(0x0a, Meaning.BLOCK),
    DATA1(0x0b, Meaning.NUMBER),
    FLAG(0x0c, Meaning.NUMBER),
    SDATA(0x0d, Meaning.NUMBER),
    STRP(0x0e, Meaning.TEXT),
    UDATA(0x0f, Meaning.NUMBER),
    REF_ADDR(0x10, Meaning.REFERENCE),
    REF1(0x11, Meaning.REFERENCE),
    REF2(0x12, Meaning.REFERENCE),
    REF4(0x13, Meaning.REFERENCE),
    REF8(0x14, Meaning.REFERENCE),
    REF_UDATA(0x15, Meaning.REFERENCE),
    SEC_OFFSET(0x17, Meaning.OFFSET),
    EXPRLOC(0x18, Meaning.BLOCK),
    FLAG_PRESENT(0x19, Meaning.NUMBER),
    STRX(0x1a, Meaning.TEXT),
    ADDRX(0x1b, Meaning.ADDRESS),
    REF_SUP4(0x1c, Meaning.UNUSED),
    STRP_SUP(0x1d, Meaning.UNUSED),
    DATA16(0x1e, Meaning.UNUSED),
    LINE_STRP(0x1f, Meaning.TEXT),
    REF_SIG8(0x20, Meaning.UNUSED),
    IMPLICIT_CONST(0x21, Meaning.NUMBER),
    LOCLISTX(0x22, Meaning.OFFSET),
    RNGLISTX(0x23, Meaning.OFFSET),
    REF_SUP8(0x24, Meaning.UNUSED),
    STRX1(0x25, Meaning.TEXT),
    STRX2(0x26, Meaning.TEXT),
    STRX3(0x27, Meaning.TEXT),
    STRX4(0x28, Meaning.TEXT),
    ADDRX1(0x29, Meaning.ADDRESS),
    ADDRX2(0x2a, Meaning.ADDRESS),
    ADDRX3(0x2b, Meaning.ADDRESS),
    ADDRX4(0x2c, Meaning.ADDRESS);

    /** The standard's classes of value. */
    enum Meaning {
        ADDRESS,
        NUMBER,
        TEXT,
        /** Another entry. */
        REFERENCE,
        /** Bytes, such as an expression. */
        BLOCK,
        /** A place in another section. */
        OFFSET,
        UNUSED
    }

    private static final Map<Long, Form> BY_CODE = byCode();

    final Meaning meaning;
    private final long code;

    Form(int code, Meaning meaning) {
        this.code = code;
        this.meaning = meaning;
    }

    private static Map<Long, Form> byCode() {
        Map<Long, Form> forms = new HashMap<>();
        for (Form form : values()) {
            forms.put(form.code, form);
        }
        return Map.copyOf(forms);
    }

    static Form of(long code) {
        Form form = BY_CODE.get(code);
        if (form == null) {
            throw new Malformed();
        }
        return form;
    }

    /** Passes over a value. Returns the number that is stored, or for what is no number, its position. */
    long read(Cursor in) {
        int start = in.position();
        return switch (this) {
            case FLAG_PRESENT, IMPLICIT_CONST -> 1;
            case DATA1, FLAG, REF1, STRX1, ADDRX1 -> in.u8();
            case DATA2, REF2, STRX2, ADDRX2 -> in.u16();
            case STRX3, ADDRX3 -> in.unsigned(3);
            case DATA4, REF4, REF_SUP4, STRX4, ADDRX4 -> in.u32();
            case ADDR, DATA8, REF8, REF_SIG8, REF_SUP8 -> in.u64();
            case SDATA -> in.sleb();
            case UDATA, REF_UDATA, STRX, ADDRX, LOCLISTX, RNGLISTX -> in.uleb();
            case STRP, LINE_STRP, STRP_SUP, SEC_OFFSET, REF_ADDR -> in.offset();
            case STRING -> {
                in.string();
                yield start;
            }
            case BLOCK1, BLOCK2, BLOCK4, BLOCK, EXPRLOC, DATA16 -> {
                block(in);
                yield start;
            }
        };
    }

    Cursor block(Cursor in) {
        return in.take(
                switch (this) {
                    case BLOCK1 -> in.u8();
                    case BLOCK2 -> in.u16();
                    case BLOCK4 -> in.u32();
                    case DATA16 -> 16;
                    default -> in.uleb();
                });
    }
}
