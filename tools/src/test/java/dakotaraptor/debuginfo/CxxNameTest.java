package dakotaraptor.debuginfo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CxxNameTest {
    @ParameterizedTest
    @CsvSource({
        "main, main",
        "_ZL4bookv, book",
        "_ZN4bank5QueueIiE4pushEi, bank::Queue::push",
        "_ZN4bank5QueueIiED2Ev, bank::Queue::~Queue",
        "_ZZ4mainENKUlvE0_clEv, main::lambda",
        "_ZZ4sellvE4sold, sell::sold",
        "_ZNSt6thread4joinEv, std::thread::join",
        "_ZN12_GLOBAL__N_15seatsE, seats",
        "_Znwm, operator new",
        "_ZN4ban, _ZN4ban"
    })
    void aNameIsWhatAPersonWouldSay(String mangled, String spoken) {
        assertThat(CxxName.demangle(mangled)).isEqualTo(spoken);
    }

    @Test
    void noTextMakesItThrowOrHang() {
        List<String> pieces = List.of(
                ("N E I Z L S_ St Sa T_ 3foo 99999999999 Ul Ut_ Dt DT Dp X sr cv cl il F A _ M K P C1 CI D0 B d s i v J"
                                + " Th Tv GV li fp u on 0")
                        .split(" "));
        Random random = new Random(0);
        for (int i = 0; i < 100_000; i++) {
            StringBuilder name = new StringBuilder("_Z");
            random.ints(random.nextInt(16), 0, pieces.size()).forEach(piece -> name.append(pieces.get(piece)));
            assertThat(CxxName.demangle(name.toString())).hasSizeLessThan(30 * name.length());
        }
        String deep = "_Z1fI" + "PFN1aI".repeat(10_000);
        assertThat(CxxName.demangle(deep)).isEqualTo(deep);
    }
}
