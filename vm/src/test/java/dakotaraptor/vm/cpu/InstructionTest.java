package dakotaraptor.vm.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.isa.Csr;
import java.math.BigInteger;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.junit.jupiter.api.Test;

/** The unprivileged instructions. Integer results are compared with arithmetic on unbounded numbers. */
class InstructionTest extends OnBothEngines {
    private static final long[] EDGES = {
        0,
        1,
        -1,
        7,
        -7,
        31,
        32,
        63,
        0x7fff_ffffL,
        0x8000_0000L,
        -0x8000_0000L,
        0xffff_ffffL,
        Long.MAX_VALUE,
        Long.MIN_VALUE,
        0x1234_5678_9abc_def0L,
        -0x0fed_cba9_8765_4321L
    };
    private static final String FLOAT_ON = "li t0, 1 << 13; csrs mstatus, t0\n";
    private static final long FS = 3 << 13;

    @Test
    void registerOperationsAgreeWithUnboundedArithmetic() {
        for (int width : new int[] {64, 32}) {
            meanings(width).forEach((name, meaning) -> {
                if (width == 64 || !name.matches("and|or|xor|slt.*|mulh.*")) {
                    check(name + (width == 32 ? "w" : ""), width, meaning);
                }
            });
        }
    }

    private static Map<String, BinaryOperator<BigInteger>> meanings(int width) {
        BigInteger range = BigInteger.ONE.shiftLeft(width);
        BigInteger allOnes = BigInteger.ONE.negate();
        return Map.ofEntries(
                meaning("add", BigInteger::add),
                meaning("sub", BigInteger::subtract),
                meaning("and", BigInteger::and),
                meaning("or", BigInteger::or),
                meaning("xor", BigInteger::xor),
                meaning("sll", (a, b) -> a.shiftLeft(b.intValue() & (width - 1))),
                meaning("srl", (a, b) -> a.mod(range).shiftRight(b.intValue() & (width - 1))),
                meaning("sra", (a, b) -> a.shiftRight(b.intValue() & (width - 1))),
                meaning("slt", (a, b) -> BigInteger.valueOf(a.compareTo(b) < 0 ? 1 : 0)),
                meaning("sltu", (a, b) -> BigInteger.valueOf(a.mod(range).compareTo(b.mod(range)) < 0 ? 1 : 0)),
                meaning("mul", BigInteger::multiply),
                meaning("mulh", (a, b) -> a.multiply(b).shiftRight(width)),
                meaning("mulhsu", (a, b) -> a.multiply(b.mod(range)).shiftRight(width)),
                meaning("mulhu", (a, b) -> a.mod(range).multiply(b.mod(range)).shiftRight(width)),
                meaning("div", (a, b) -> b.signum() == 0 ? allOnes : a.divide(b)),
                meaning(
                        "divu",
                        (a, b) -> b.signum() == 0 ? allOnes : a.mod(range).divide(b.mod(range))),
                meaning("rem", (a, b) -> b.signum() == 0 ? a : a.remainder(b)),
                meaning("remu", (a, b) -> b.signum() == 0 ? a : a.mod(range).remainder(b.mod(range))));
    }

    private static Map.Entry<String, BinaryOperator<BigInteger>> meaning(String name, BinaryOperator<BigInteger> f) {
        return Map.entry(name, f);
    }

    private void check(String mnemonic, int width, BinaryOperator<BigInteger> meaning) {
        rig.load(mnemonic + " a0, a1, a2; ebreak", Rig.CODE);
        for (long a : EDGES) {
            for (long b : EDGES) {
                rig.set("a1", a);
                rig.set("a2", b);
                rig.runAt(Privilege.USER, Rig.CODE);
                long expected = width == 64
                        ? meaning.apply(BigInteger.valueOf(a), BigInteger.valueOf(b))
                                .longValue()
                        : meaning.apply(BigInteger.valueOf((int) a), BigInteger.valueOf((int) b))
                                .intValue();
                assertThat(rig.get("a0")).as("%s %x, %x", mnemonic, a, b).isEqualTo(expected);
            }
        }
    }

    @Test
    void immediateFormsAgreeWithRegisterForms() {
        for (String name : "addi andi ori xori slti sltiu addiw slli srli srai slliw srliw sraiw".split(" ", -1)) {
            for (int imm : name.matches("s(ll|r).*") ? new int[] {0, 1, 31} : new int[] {-2048, -1, 2047}) {
                rig.set("a1", 0x8765_4321_89ab_cdefL);
                rig.evaluate(
                        "li a2, %d; %s a0, a1, %d; %s a3, a1, a2".formatted(imm, name, imm, name.replace("i", "")));
                assertThat(rig.get("a0")).as("%s %d", name, imm).isEqualTo(rig.get("a3"));
            }
        }
    }

    @Test
    void branchesCompareSignedOrUnsigned() {
        Map.of("beq", 0b010, "bne", 0b101, "blt", 0b100, "bge", 0b011, "bltu", 0b001, "bgeu", 0b110)
                .forEach((name, outcomes) ->
                        assertThat(rig.evaluate("""
                                li a0, 0; li t0, -1; li t1, 1
                                %1$s t0, t1, 1f; j 2f; 1: ori a0, a0, 4; 2:
                                %1$s t1, t1, 1f; j 2f; 1: ori a0, a0, 2; 2:
                                %1$s t1, t0, 1f; j 2f; 1: ori a0, a0, 1; 2:
                                """.formatted(name))).as(name).isEqualTo((long) outcomes));
    }

    @Test
    void loadsExtendAndStoresTruncateAtAnyAlignment() {
        Map<String, Long> loaded = Map.of(
                "lb",
                -0x78L,
                "lbu",
                0x88L,
                "lh",
                -0x6678L,
                "lhu",
                0x9988L,
                "lw",
                -0x4455_6678L,
                "lwu",
                0xbbaa_9988L,
                "ld",
                0xffee_ddcc_bbaa_9988L);
        for (int skew : new int[] {0, 1, 5, 7}) {
            rig.set("s0", Rig.DATA + skew);
            rig.set("s1", 0xffee_ddcc_bbaa_9988L);
            loaded.forEach((name, value) -> assertThat(rig.evaluate("sd s1, 0(s0);" + name + " a0, 0(s0)"))
                    .as(name)
                    .isEqualTo(value));
            assertThat(rig.evaluate("sb zero, 0(s0); sh zero, 2(s0); ld a0, 0(s0)"))
                    .isEqualTo(0xffee_ddcc_0000_9900L);
            assertThat(rig.evaluate("sw zero, 3(s0); ld a0, 0(s0)")).isEqualTo(0xff00_0000_0000_9900L);
        }
    }

    @Test
    void zeroStaysZero() {
        assertThat(rig.evaluate(
                        "li t0, 5; add zero, t0, t0; lui zero, 1; jal zero, 1f; 1: csrr zero, misa; mv a0, zero"))
                .isZero();
    }

    @Test
    void jalrReadsItsBaseBeforeLinkingAndDropsTheLowBit() {
        long link = rig.evaluate("la a0, 1f + 1; jalr a0, 0(a0); ecall; 1:");
        assertThat(link).isEqualTo(Rig.CODE + 12);
    }

    @Test
    void atomicsReturnTheOldValueAndStoreTheNew() {
        Map<String, Long> stored = Map.of(
                "swap", 3L, "add", -3L, "xor", -7L, "and", 2L, "or", -5L, "min", -6L, "max", 3L, "minu", 3L, "maxu",
                -6L);
        rig.set("s0", Rig.DATA);
        stored.forEach((name, value) -> {
            for (String width : new String[] {"w", "d"}) {
                String source = "li t0, -6; sd t0, 0(s0); li t1, 3; amo%s.%s a0, t1, (s0); l%2$s a1, 0(s0)";
                assertThat(rig.evaluate(source.formatted(name, width))).isEqualTo(-6);
                assertThat(rig.get("a1")).as(name).isEqualTo(value);
            }
        });
    }

    @Test
    void misalignedAtomicsTrap() {
        rig.set("s0", Rig.DATA + 4);
        rig.run(Privilege.USER, "lr.d a0, (s0)");
        rig.assertTrap(Cause.LOAD_MISALIGNED, Rig.DATA + 4);
        rig.run(Privilege.USER, "amoadd.d a0, a0, (s0)");
        rig.assertTrap(Cause.STORE_MISALIGNED, Rig.DATA + 4);
    }

    @Test
    void everyStoreConditionalClearsTheReservation() {
        rig.set("s0", Rig.DATA);
        rig.set("s1", Rig.DATA + 64);
        assertThat(rig.evaluate("lr.d t0, (s0); sc.d a0, t0, (s0); sc.d a1, t0, (s0)"))
                .isZero();
        assertThat(rig.get("a1")).isOne();
        assertThat(rig.evaluate("lr.d t0, (s0); sc.d a1, t0, (s1); sc.d a0, t0, (s0)"))
                .isOne();
        assertThat(rig.get("a1")).isOne();
    }

    @Test
    void aReturnFromATrapClearsTheReservation() {
        rig.set("s0", Rig.DATA);
        assertThat(rig.evaluate("lr.w t0, (s0); la t1, 1f; csrw mepc, t1; mret; 1: sc.w a0, t0, (s0)"))
                .isOne();
    }

    @Test
    void addressZeroCanBeReserved() {
        rig.map(rig.enterSpace(0), 0, Rig.DATA, Rig.R | Rig.W);
        assertThat(rig.evaluate(Privilege.SUPERVISOR, "sc.w a0, zero, (zero)")).isOne();
        assertThat(rig.evaluate(Privilege.SUPERVISOR, "lr.w t0, (zero); sc.w a0, t0, (zero)"))
                .isZero();
    }

    @Test
    void singlesAreBoxedAndAnUnboxedOneIsNan() {
        rig.set("s0", Rig.DATA);
        rig.evaluate(FLOAT_ON + """
                li t0, 0x3f800000; sw t0, 0(s0); fmv.w.x f0, t0; flw f1, 0(s0); fadd.s f2, f0, f1
                fmv.d.x f3, t0; fadd.s f4, f3, f0; fmv.x.w a0, f3
                """);
        assertThat(hart.floatRegister(1)).isEqualTo(0xffff_ffff_3f80_0000L);
        assertThat(hart.floatRegister(2)).isEqualTo(0xffff_ffff_4000_0000L);
        assertThat(hart.floatRegister(4)).isEqualTo(0xffff_ffff_7fc0_0000L);
        assertThat(rig.get("a0")).isEqualTo(0x3f80_0000);
    }

    @Test
    void roundingComesFromTheInstructionOrFromFrm() {
        hart.setFloatRegister(0, Double.doubleToRawLongBits(2.5));
        rig.evaluate(FLOAT_ON
                + "csrwi frm, 0; fcvt.l.d a0, f0; fcvt.l.d a1, f0, rup; csrwi frm, 4; fcvt.l.d a2, f0; frcsr a3");
        assertThat(new long[] {rig.get("a0"), rig.get("a1"), rig.get("a2"), rig.get("a3")})
                .containsExactly(2, 3, 3, 4 << 5 | 1);
        rig.run(Privilege.MACHINE, "csrwi frm, 5; fadd.d f0, f0, f0");
        rig.assertTrap(Cause.ILLEGAL_INSTRUCTION, 0x0200_7053);
    }

    @Test
    void floatInstructionsAreIllegalWhileTheUnitIsOff() {
        for (String source : new String[] {"fmv.d.x f0, zero", "fsd f0, 0(zero)", "frcsr a0"}) {
            rig.run(Privilege.MACHINE, source);
            rig.assertTrap(Cause.ILLEGAL_INSTRUCTION, rig.ram.load(Rig.CODE, 4));
        }
    }

    @Test
    void onlyChangesOfFloatStateMakeItDirty() {
        rig.set("s0", Rig.DATA);
        hart.setFloatRegister(1, -1);
        Map.of(
                        "fmv.d.x f0, zero",
                        true,
                        "fld f0, 0(s0)",
                        true,
                        "csrwi fflags, 0",
                        true,
                        "flt.d a0, f1, f1",
                        true,
                        "fsd f0, 0(s0)",
                        false,
                        "fmv.x.d a0, f0",
                        false,
                        "frcsr a0",
                        false)
                .forEach((source, dirties) -> {
                    hart.setCsr(Csr.FCSR, 0);
                    hart.setCsr(Csr.MSTATUS, 2 << 13);
                    long status = rig.evaluate(source + "; csrr a0, sstatus");
                    assertThat((status & FS) == FS).as(source).isEqualTo(dirties);
                    assertThat(status < 0).as("SD after " + source).isEqualTo(dirties);
                });
    }
}
