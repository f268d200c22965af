package dakotaraptor.debuginfo;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RustNameTest {
    @ParameterizedTest
    @CsvSource({
        "_RNvCs1a_4bank7BALANCE, bank::BALANCE",
        "_RNCNvC4bank4main0B3_, bank::main::closure",
        "_RNvMC4bankNtB2_7Account7deposit, bank::Account::deposit",
        "_RNvXs_C4bankNtB4_7AccountNtNtC4core3ops4Drop4drop, bank::Account::drop",
        "_RINvC4bank3sumAlj4_RL_ShFUKCmEuKj8_EB2_, bank::sum",
        "_RNvB_1f, _RNvB_1f",
        "_RNvC99bank1f, _RNvC99bank1f",
        "_Release, _Release"
    })
    void givesAPlainPathOrLeavesTheSymbolAlone(String symbol, String path) {
        assertThat(RustName.demangle(symbol)).isEqualTo(path);
    }
}
