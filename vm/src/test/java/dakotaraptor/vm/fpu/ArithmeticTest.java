package dakotaraptor.vm.fpu;

import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.fpu.Oracle.Outcome;
import java.lang.reflect.Method;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Every function that can raise a flag, against the {@link Oracle}, in every rounding mode. Each case runs with inexact
 * clear and with it set, since that decides between the host's arithmetic and ours.
 */
class ArithmeticTest {
    private static final int CASES = Integer.getInteger("fpu.cases", 3000);

    @TestFactory
    Stream<DynamicTest> agreesWithTheOracle() {
        return Stream.concat(tests(Singles.class, Oracle.SINGLE), tests(Doubles.class, Oracle.DOUBLE));
    }

    private static Stream<DynamicTest> tests(Class<?> functions, Oracle format) {
        return Arrays.stream(functions.getMethods())
                .filter(method -> List.of(method.getParameterTypes()).contains(FloatFlags.class))
                .map(method -> DynamicTest.dynamicTest(
                        functions.getSimpleName() + "." + method.getName(), () -> check(method, format)));
    }

    private static void check(Method function, Oracle format) throws ReflectiveOperationException {
        String name = function.getName();
        boolean changesFormat = name.equals("fromSingle") || name.equals("fromDouble");
        Operands operands = new Operands(changesFormat ? other(format) : format, name.hashCode());
        for (int i = 0; i < CASES; i++) {
            long[] x = name.startsWith("from") && !changesFormat ? new long[] {operands.integer()} : operands.triple();
            for (int mode = 0; Rounding.isValid(mode); mode++) {
                Outcome fresh = expected(name, format, x, mode);
                for (int before : new int[] {0, FloatFlags.INEXACT}) {
                    Outcome expected = new Outcome(fresh.register(), fresh.flags() | before);
                    Outcome actual = call(function, before, x, mode);
                    if (!actual.equals(expected)) {
                        assertThat(actual)
                                .as("%s of %s in mode %d", name, hex(x), mode)
                                .isEqualTo(expected);
                    }
                }
            }
        }
    }

    private static Outcome expected(String name, Oracle f, long[] x, int mode) {
        long minus = f.signBit();
        return switch (name) {
            case "add" -> f.add(x[0], x[1], mode);
            case "sub" -> f.add(x[0], x[1] ^ minus, mode);
            case "mul" -> f.mul(x[0], x[1], mode);
            case "div" -> f.div(x[0], x[1], mode);
            case "sqrt" -> f.sqrt(x[0], mode);
            case "madd" -> f.madd(x[0], x[1], x[2], mode);
            case "msub" -> f.madd(x[0], x[1], x[2] ^ minus, mode);
            case "nmsub" -> f.madd(x[0], x[1] ^ minus, x[2], mode);
            case "nmadd" -> f.madd(x[0], x[1] ^ minus, x[2] ^ minus, mode);
            case "min" -> f.pick(x[0], x[1], true);
            case "max" -> f.pick(x[0], x[1], false);
            case "eq" -> f.compare(x[0], x[1], f.value(x[0]) == f.value(x[1]), true);
            case "lt" -> f.compare(x[0], x[1], f.value(x[0]) < f.value(x[1]), false);
            case "le" -> f.compare(x[0], x[1], f.value(x[0]) <= f.value(x[1]), false);
            case "toInt" -> f.toInteger(x[0], Integer.SIZE, true, mode);
            case "toUnsignedInt" -> f.toInteger(x[0], Integer.SIZE, false, mode);
            case "toLong" -> f.toInteger(x[0], Long.SIZE, true, mode);
            case "toUnsignedLong" -> f.toInteger(x[0], Long.SIZE, false, mode);
            case "fromInt" -> f.fromInteger(BigInteger.valueOf((int) x[0]), mode);
            case "fromUnsignedInt" -> f.fromInteger(BigInteger.valueOf(x[0] & 0xFFFF_FFFFL), mode);
            case "fromLong" -> f.fromInteger(BigInteger.valueOf(x[0]), mode);
            case "fromUnsignedLong" -> f.fromInteger(new BigInteger(Long.toUnsignedString(x[0])), mode);
            case "fromSingle", "fromDouble" -> f.convert(other(f), x[0], mode);
            default -> throw new AssertionError("the oracle does not know " + name);
        };
    }

    private static Outcome call(Method function, int flagsBefore, long[] operands, int mode)
            throws ReflectiveOperationException {
        FloatFlags flags = new FloatFlags();
        flags.set(flagsBefore);
        List<Object> arguments = new ArrayList<>();
        for (Class<?> type : function.getParameterTypes()) {
            if (type == long.class) {
                arguments.add(operands[arguments.size() - 1]);
            } else {
                arguments.add(type == int.class ? mode : flags);
            }
        }
        return new Outcome((long) function.invoke(null, arguments.toArray()), flags.get());
    }

    private static Oracle other(Oracle format) {
        return format == Oracle.SINGLE ? Oracle.DOUBLE : Oracle.SINGLE;
    }

    private static List<String> hex(long[] operands) {
        return Arrays.stream(operands).mapToObj(Long::toHexString).toList();
    }
}
