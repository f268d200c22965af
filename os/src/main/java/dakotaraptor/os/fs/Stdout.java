package dakotaraptor.os.fs;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.mm.UserBuffer;
import dakotaraptor.os.sync.Step;

/** The console, for writing. No other thread's output gets into the middle of a write. */
public final class Stdout extends File {
    private final Console console;

    Stdout(Console console) {
        this.console = console;
    }

    @Override
    public Step write(UserBuffer buffer) throws Failure {
        return console.write(buffer);
    }
}
