package dakotaraptor.os.fs;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Step;

/** The console, for reading. A read returns as soon as it has a byte, or 0 once piped input has ended. */
public final class Stdin extends File {
    private final Console console;

    Stdin(Console console) {
        this.console = console;
    }

    @Override
    public Step read(UserBuffer buffer) throws Failure {
        return buffer.isComplete() ? Step.OK : console.read(buffer);
    }
}
