package dakotaraptor.cli;

import java.math.BigDecimal;
import java.util.Locale;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a number of bytes as people type it: 4096, 64k, 256M, 256MB, 256MiB, 1.5G. Units are powers of 1024. */
final class SizeConverter implements ITypeConverter<Long> {
    private static final String UNITS = "KMGT";

    @Override
    public Long convert(String text) {
        String size = text.strip().toUpperCase(Locale.ROOT);
        int digits = 0;
        while (digits < size.length() && "0123456789.".indexOf(size.charAt(digits)) >= 0) {
            digits++;
        }
        try {
            return new BigDecimal(size.substring(0, digits))
                    .multiply(BigDecimal.valueOf(unit(size.substring(digits).strip())))
                    .toBigInteger()
                    .longValueExact();
        } catch (NumberFormatException e) {
            throw new TypeConversionException("'" + text + "' is not a size such as 256M or 1G");
        } catch (ArithmeticException e) {
            throw new TypeConversionException("'" + text + "' is too large");
        }
    }

    private static long unit(String name) {
        if (name.isEmpty() || name.equals("B")) {
            return 1;
        }
        int power = UNITS.indexOf(name.charAt(0)) + 1;
        String rest = name.substring(1);
        if (power == 0 || !(rest.isEmpty() || rest.equals("B") || rest.equals("I") || rest.equals("IB"))) {
            throw new NumberFormatException(name);
        }
        return 1L << (10 * power);
    }

    /** Writes a size in the largest unit that divides it. */
    static String format(long bytes) {
        for (int power = UNITS.length(); power > 0; power--) {
            if (bytes != 0 && bytes % (1L << (10 * power)) == 0) {
                return (bytes >> (10 * power)) + UNITS.substring(power - 1, power);
            }
        }
        return Long.toString(bytes);
    }
}
