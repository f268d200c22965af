package dakotaraptor.os.boot;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.fs.FileSystem;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.os.task.Narrator;
import dakotaraptor.os.task.Scheduler;
import dakotaraptor.os.task.Schedulers;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;

/**
 * What a kernel is to run, and how. The scheduler has state, so these options serve one boot.
 *
 * @param asids how many address-space identifiers the kernel may use, its own included
 */
public record BootOptions(Init init, Scheduler scheduler, List<KernelEvents> watchers, int asids) {
    private static final int ALL_ASIDS = 1 << 16;

    /** Starts the first tasks, once the kernel is up. */
    @FunctionalInterface
    public interface Init {
        void start(Kernel kernel) throws Failure;
    }

    public static BootOptions starting(Init init) {
        return new BootOptions(init, Schedulers.roundRobin(), List.of(), ALL_ASIDS);
    }

    /** Boots as the book does: {@code initproc} starts the shell. */
    public static BootOptions shell() {
        return starting(kernel -> kernel.processes().startInitproc(FileSystem.name(bytes("initproc"))));
    }

    /** Runs one program from the disk and powers off. {@code argv} is all its arguments, its own name included. */
    public static BootOptions program(String name, List<String> argv) {
        List<byte[]> args = new ArrayList<>();
        for (String arg : argv) {
            args.add(bytes(arg));
        }
        return starting(kernel -> kernel.processes().startAlone(bytes(name), args));
    }

    public static BootOptions kernelThreadDemo() {
        return starting(KernelThreadDemo::start);
    }

    public BootOptions withScheduler(Scheduler other) {
        return new BootOptions(init, other, watchers, asids);
    }

    /** Adds a watcher to those there are. */
    public BootOptions withEvents(KernelEvents watcher) {
        List<KernelEvents> all = new ArrayList<>(watchers);
        all.add(watcher);
        return new BootOptions(init, scheduler, List.copyOf(all), asids);
    }

    public BootOptions withAsids(int count) {
        return new BootOptions(init, scheduler, watchers, count);
    }

    Narrator narrator() {
        for (KernelEvents watcher : watchers) {
            if (watcher instanceof Narrator narrator) {
                return narrator;
            }
        }
        return Narrator.BY_SYMBOLS;
    }

    KernelEvents events() {
        return KernelEvents.toAll(watchers);
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
