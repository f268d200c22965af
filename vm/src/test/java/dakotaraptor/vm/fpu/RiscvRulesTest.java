package dakotaraptor.vm.fpu;

import static dakotaraptor.vm.fpu.Rounding.NEAREST_EVEN;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What RISC-V decides where IEEE 754 leaves a choice, and the instructions that only move bits. */
class RiscvRulesTest {
    private static final long ONE = Singles.box(0x3f80_0000);
    private static final long MINUS_ONE = Singles.box(0xbf80_0000);
    private static final long CANONICAL_NAN = Singles.box(0x7fc0_0000);
    private static final long UNBOXED_MINUS_ONE = 0xbf80_0000L;

    private final FloatFlags flags = new FloatFlags();

    @ParameterizedTest
    @CsvSource({
        "0, ff800000, fff0000000000000",
        "1, 80800000, 8010000000000000",
        "2, 807fffff, 800fffffffffffff",
        "3, 80000000, 8000000000000000",
        "4, 00000000, 0000000000000000",
        "5, 00000001, 0000000000000001",
        "6, 7f7fffff, 7fefffffffffffff",
        "7, 7f800000, 7ff0000000000000",
        "8, ff800001, fff0000000000001",
        "9, 7fc00000, 7ff8000000000000"
    })
    void classifySetsOneBit(int bit, String single, String wide) {
        assertThat(Singles.classify(Singles.box(Long.parseLong(single, 16)))).isEqualTo(1 << bit);
        assertThat(Doubles.classify(Long.parseUnsignedLong(wide, 16))).isEqualTo(1 << bit);
    }

    @Test
    void signInjectionKeepsThePayloadOfANan() {
        assertThat(Singles.sgnj(Singles.box(0x7f80_0001), MINUS_ONE)).isEqualTo(Singles.box(0xff80_0001));
        assertThat(Singles.sgnjn(ONE, ONE)).isEqualTo(MINUS_ONE);
        assertThat(Singles.sgnjx(MINUS_ONE, MINUS_ONE)).isEqualTo(ONE);
        assertThat(Doubles.sgnj(0x7ff0_0000_0000_0001L, -1)).isEqualTo(0xfff0_0000_0000_0001L);
        assertThat(Doubles.sgnjn(-1, -1)).isEqualTo(Long.MAX_VALUE);
        assertThat(Doubles.sgnjx(1, -1)).isEqualTo(Long.MIN_VALUE + 1);
    }

    @Test
    void aSingleThatIsNotBoxedIsTheCanonicalNan() {
        assertThat(Singles.add(flags, UNBOXED_MINUS_ONE, ONE, NEAREST_EVEN)).isEqualTo(CANONICAL_NAN);
        assertThat(Singles.sgnj(UNBOXED_MINUS_ONE, ONE)).isEqualTo(CANONICAL_NAN);
        assertThat(Singles.sgnj(ONE, UNBOXED_MINUS_ONE)).isEqualTo(ONE);
        assertThat(Singles.classify(UNBOXED_MINUS_ONE)).isEqualTo(1 << 9);
        assertThat(flags.get()).isZero();
    }

    @Test
    void tininessIsJudgedAfterRounding() {
        long smallestNormal = Singles.box(0x0080_0000);

        assertThat(Singles.fromDouble(flags, Double.doubleToLongBits(0x1.ffffffp-127), NEAREST_EVEN))
                .isEqualTo(smallestNormal);
        assertThat(flags.get()).isEqualTo(FloatFlags.INEXACT);

        assertThat(Singles.fromDouble(flags, Double.doubleToLongBits(0x1.fffffep-127), NEAREST_EVEN))
                .isEqualTo(smallestNormal);
        assertThat(flags.get()).isEqualTo(FloatFlags.INEXACT | FloatFlags.UNDERFLOW);
    }

    @Test
    void infinityTimesZeroIsInvalidEvenWithAQuietNanToAdd() {
        assertThat(Singles.madd(flags, Singles.box(0x7f80_0000), Singles.box(0), CANONICAL_NAN, NEAREST_EVEN))
                .isEqualTo(CANONICAL_NAN);
        assertThat(flags.get()).isEqualTo(FloatFlags.INVALID);
    }
}
