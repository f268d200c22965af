package dakotaraptor.os;

import dakotaraptor.vm.board.EngineKind;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The base of the kernel's tests: each runs on both engines, with a fresh {@link Rig}. */
@ParameterizedClass
@EnumSource(EngineKind.class)
public abstract class KernelTest {
    @Parameter
    protected EngineKind engine;

    protected Rig rig;

    @BeforeEach
    void makeRig() {
        rig = new Rig(engine);
    }
}
