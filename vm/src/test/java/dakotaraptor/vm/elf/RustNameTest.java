package dakotaraptor.vm.elf;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The symbols of a Rust program read as they do in its source. */
class RustNameTest {
    private static final String HASH = "17h0123456789abcdefE";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            _ZN4bank7BALANCE%s                                       | bank::BALANCE
            _ZN4bank4TURN%s.0                                        | bank::TURN.0
            _ZN4bank17Pair$LT$A$C$B$GT$4swap%s                       | bank::Pair<A,B>::swap
            _ZN4bank4main28_$u7b$$u7b$closure$u7d$$u7d$%s            | bank::main::{{closure}}
            _ZN39_$LT$$RF$T$u20$as$u20$bank..Account$GT$7deposit%s   | <&T as bank::Account>::deposit
            _ZN4bank11a$u1b$$uzz$%s                                  | bank::a??
            """)
    void readsPathsAndPunctuation(String linked, String shown) {
        assertThat(RustName.demangle(linked.formatted(HASH))).isEqualTo(shown);
    }

    @ParameterizedTest
    @ValueSource(strings = {"main", "_ZN", "_ZN4bank7depositEv", "_ZN4bank17h0123", "_ZN99999999999999a", "_ZN" + HASH})
    void leavesOtherNamesAlone(String name) {
        assertThat(RustName.demangle(name)).isEqualTo(name);
    }

    @Test
    void peopleGetTheSourceNameAndGdbTheLinkers() {
        String linked = "_ZN4bank7deposit" + HASH;
        Symbols symbols = new Symbols(List.of(new Symbol(linked, 0x1000, 16, true)));

        assertThat(symbols.describe(0x1004)).isEqualTo("bank::deposit+0x4");
        assertThat(symbols.address("bank::deposit")).hasValue(0x1000);
        assertThat(symbols.address(linked)).hasValue(0x1000);
        assertThat(symbols.functionNames()).containsExactly(linked);
    }
}
