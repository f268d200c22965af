package dakotaraptor.vm.cpu;

import dakotaraptor.vm.jit.Translator;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs a class's tests on the interpreter, with every instruction translated, and with loops translated whole. */
@ParameterizedClass
@ValueSource(strings = {"interpreted", "translated at once", "translated when warm"})
abstract class OnBothEngines {
    @Parameter
    String engine = "";

    Rig rig = new Rig(Engine.INTERPRETER);
    Hart hart = rig.hart;

    @BeforeEach
    void chooseEngine() {
        if (!engine.equals("interpreted")) {
            hart.useEngine(Translator.eager(engine.equals("translated at once") ? 0 : 3));
        }
    }
}
