package dakotaraptor.vm.cpu;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProbeTest {
    private static final String LOOP = """
                li a0, 0
                li a1, 3
            1:  addi a0, a0, 1
                sd a0, 0(s0)
                bne a0, a1, 1b
            """;

    private final Rig rig = new Rig(Engine.INTERPRETER);
    private final List<Long> seen = new ArrayList<>();

    /** Ignores every access, and stops only at the head of the loop. */
    private final Probe atTheHead = new Probe() {
        @Override
        public boolean watchesUserEffectsOnly() {
            return true;
        }

        @Override
        public boolean ignores(long pc) {
            return true;
        }

        @Override
        public boolean stopsAt(long pc) {
            return pc == Rig.CODE + 2 * Integer.BYTES;
        }

        @Override
        public boolean beforeInstruction(long pc) {
            seen.add(rig.get("a0"));
            return false;
        }
    };

    @Test
    void aProbeOfEffectsAlsoSeesEachArrivalWhereItStops() {
        rig.hart.addProbe(atTheHead);
        rig.set("s0", Rig.DATA);
        rig.run(Privilege.USER, LOOP);
        assertThat(seen).containsExactly(0L, 1L, 2L);
    }

    @Test
    void aProbeOfEverythingSeesTheAccessesThatAnotherHasHadIgnored() {
        rig.hart.addProbe(atTheHead);
        rig.set("s0", Rig.DATA);
        rig.run(Privilege.USER, LOOP);
        List<Long> addresses = new ArrayList<>();
        rig.hart.addProbe(new Probe() {
            @Override
            public boolean beforeAccess(long pc, Access access, long address, int size) {
                addresses.add(address);
                return false;
            }
        });
        rig.runAt(Privilege.USER, Rig.CODE);
        assertThat(addresses).containsExactly(Rig.DATA, Rig.DATA, Rig.DATA);
    }
}
