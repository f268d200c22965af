package dakotaraptor.cli;

import java.math.BigDecimal;
import java.time.Duration;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads a positive number of seconds: 30, 0.5 or 30s. */
final class SecondsConverter implements ITypeConverter<Duration> {
    private static final long MAX_SECONDS = 1_000_000_000;

    @Override
    public Duration convert(String text) {
        double seconds;
        try {
            seconds = new BigDecimal(text.endsWith("s") ? text.substring(0, text.length() - 1) : text).doubleValue();
        } catch (NumberFormatException e) {
            seconds = 0;
        }
        if (seconds <= 0 || seconds > MAX_SECONDS) {
            throw new TypeConversionException("'" + text + "' is not a number of seconds above 0 and up to 1e9");
        }
        return Duration.ofNanos(Math.round(seconds * 1e9));
    }
}
