package dakotaraptor.linux;

import dakotaraptor.linux.abi.Deadlines;
import dakotaraptor.linux.file.FileTree;
import dakotaraptor.os.base.Limits;
import dakotaraptor.os.base.Quota;
import dakotaraptor.os.boot.Kernel;
import dakotaraptor.os.sync.Futexes;
import dakotaraptor.os.task.ProcessTree;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** What the Linux programs of one machine have in common. */
final class Linux {
    private static final int LAST_THREAD_ID = (1 << 22) - 1;

    final Kernel kernel;
    final LinuxOptions options;
    final ProcessTree processes;
    final Deadlines deadlines;
    final Random random;
    final Loader loader;
    final Futexes futexes;
    final Quota queuedSignals = new Quota("queued signals and timers", LinuxLimits.QUEUED_SIGNALS);

    /** The live threads by their Linux identifiers, which unlike the book's TIDs are unique in the system. */
    final Map<Integer, LinuxThread> threads = new HashMap<>();

    /** The mappings of all processes, which {@link AddressSpace} counts. */
    int mappings;

    private int lastThreadId = Limits.PROCESSES;
    private @Nullable FileTree files;

    Linux(Kernel kernel, LinuxOptions options) {
        this.kernel = kernel;
        this.options = options;
        this.processes = kernel.processes();
        this.deadlines = new Deadlines(kernel.timer(), options.bootDate());
        this.random = new Random(options.seed());
        this.futexes = new Futexes(kernel.memory().frames());
        this.loader = new Loader(this);
    }

    /** Made when it is first needed, so that the book's programs do not pay for it. */
    FileTree files() {
        if (files == null) {
            files = new FileTree(kernel.resources(), kernel.console(), deadlines, random::nextBytes, options.host());
        }
        return files;
    }

    void shutDown() {
        if (files != null) {
            files.close();
        }
    }

    /** A main thread goes by its PID, so the others get numbers above every PID. */
    int newThreadId() {
        do {
            lastThreadId = lastThreadId == LAST_THREAD_ID ? Limits.PROCESSES : lastThreadId + 1;
        } while (threads.containsKey(lastThreadId));
        return lastThreadId;
    }
}
