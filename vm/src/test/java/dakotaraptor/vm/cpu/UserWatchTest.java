package dakotaraptor.vm.cpu;

import static dakotaraptor.vm.cpu.Privilege.SUPERVISOR;
import static dakotaraptor.vm.cpu.Privilege.USER;
import static dakotaraptor.vm.cpu.Rig.CODE;
import static dakotaraptor.vm.cpu.Rig.DATA;
import static org.assertj.core.api.Assertions.assertThat;

import dakotaraptor.vm.isa.Csr;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** A watch misses nothing, however warm the code and the TLB were when it came. A deadlock verdict rests on that. */
class UserWatchTest extends OnBothEngines implements UserWatch {
    private static final int TURNS = 20;

    private final List<String> heard = new ArrayList<>();
    private final Set<Long> executed = new HashSet<>();

    @Override
    public void accesses(long word, boolean changes) {
        heard.add((changes ? "changes " : "uses ") + (word - DATA));
    }

    @Override
    public void executes(long page) {
        executed.add(page);
    }

    @Override
    public void sensesTime() {
        heard.add("time");
    }

    private void eachTurnIsHeardAs(String body, String... expected) {
        hart.setCsr(Csr.MCOUNTEREN, -1);
        hart.setCsr(Csr.SCOUNTEREN, -1);
        rig.set("s0", DATA);
        rig.run(USER, "li t6, " + TURNS + "; 1: " + body + "; addi t6, t6, -1; bnez t6, 1b");
        hart.watchUser(this);
        rig.runAt(USER, CODE);

        List<String> all = new ArrayList<>();
        for (int turn = 0; turn < TURNS; turn++) {
            all.addAll(List.of(expected));
        }
        assertThat(heard).isEqualTo(all);
        assertThat(executed).containsExactly(CODE);
    }

    @Test
    void everyAccessIsHeardAndOnlyANewValueIsAChange() {
        eachTurnIsHeardAs(
                "ld a0, 0(s0); sd t6, 8(s0); li a0, 256; sb a0, 16(s0); lw a0, 30(s0); amoor.d a0, zero, (s0)",
                "uses 0",
                "changes 8",
                "uses 16",
                "uses 24",
                "uses 32",
                "uses 0",
                "uses 0");
    }

    @Test
    void dataInThePageOfTheCodeIsHeardToo() {
        eachTurnIsHeardAs("auipc a0, 0; andi a0, a0, -2048; ld a0, 2040(a0)", "uses " + (CODE + 2040 - DATA));
    }

    @Test
    void countersAndConditionalStoresSenseTime() {
        eachTurnIsHeardAs(
                "csrr a0, time; csrr a0, cycle; csrr a0, instret; lr.d a0, (s0); sc.d a0, a0, (s0)",
                "time",
                "time",
                "time",
                "uses 0",
                "uses 0",
                "uses 0",
                "time");
    }

    @Test
    void otherModesAreNotHeardAndNothingIsAfterwards() {
        rig.set("s0", DATA);
        hart.watchUser(this);
        rig.evaluate(SUPERVISOR, "sd s0, 0(s0)");
        hart.watchUser(null);
        rig.evaluate(USER, "sd s0, 8(s0)");
        assertThat(heard).isEmpty();
        assertThat(executed).isEmpty();
    }
}
