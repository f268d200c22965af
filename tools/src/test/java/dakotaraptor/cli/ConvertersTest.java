package dakotaraptor.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

class ConvertersTest {
    private static void assertRefuses(ITypeConverter<?> converter, String text) {
        assertThatExceptionOfType(TypeConversionException.class).isThrownBy(() -> converter.convert(text));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"256M", "256m", "256MB", "256mb", "256MiB", "256 MiB", "0.25G", "262144k", "268435456", "256"})
    void memoryIsReadAsPeopleTypeIt(String text) {
        assertThat(new MachineFlags.MemorySize().convert(text)).isEqualTo(256L << 20);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "M", "-1M", "0", "1M", "256B", "256X", "1,5G", "1.2.3M", "9G", "99999999999999T"})
    void otherMemorySizesAreRefused(String text) {
        assertRefuses(new MachineFlags.MemorySize(), text);
    }

    @ParameterizedTest
    @CsvSource({"2323,127.0.0.1:2323", ":0,127.0.0.1:0", "127.0.0.2:23,127.0.0.2:23", "[::1]:23,[0:0:0:0:0:0:0:1]:23"})
    void anAddressIsOnLoopbackUnlessAHostIsNamed(String text, String address) {
        assertThat(AddressConverter.format(new AddressConverter().convert(text)))
                .isEqualTo(address);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "-1", "65536", "telnet", "127.0.0.1", "127.0.0.1:"})
    void otherAddressesAreRefused(String text) {
        assertRefuses(new AddressConverter(), text);
    }

    @ParameterizedTest
    @CsvSource({"30,30000", "0.5,500", "2s,2000"})
    void secondsMayBeFractional(String text, long millis) {
        assertThat(new SecondsConverter().convert(text)).hasMillis(millis);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "0", "-3", "NaN", "5m", "1e99"})
    void otherDurationsAreRefused(String text) {
        assertRefuses(new SecondsConverter(), text);
    }
}
