package dakotaraptor.os.fs;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Step;

/** The console, for writing. No other thread's output gets into the middle of a write. */
public final class Stdout extends File {
    private final Console console;
    private final boolean forErrors;

    Stdout(Console console, boolean forErrors) {
        this.console = console;
        this.forErrors = forErrors;
    }

    /** Whether what is written goes elsewhere than to the console. */
    public boolean isDiverted() {
        return forErrors && console.errors != null;
    }

    @Override
    public Step write(UserBuffer buffer) throws Failure {
        return console.write(buffer, forErrors);
    }
}
