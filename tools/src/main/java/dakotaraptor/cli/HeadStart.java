package dakotaraptor.cli;

import dakotaraptor.os.arch.KernelImage;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.memory.Ram;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/**
 * Clears the guest's RAM and assembles the kernel on a second core, while the first parses the command line. The two
 * take about equally long. It only guesses what will be needed, and a wrong guess changes nothing but the time.
 */
final class HeadStart implements Runnable {
    private static final List<String> COMMANDS_WITH_KERNEL = List.of("run", "exec", "demo");

    private final CountDownLatch ramIsSettled = new CountDownLatch(1);
    private final boolean wantsKernel;
    private final boolean wantsDefaultRam;
    private @Nullable Ram ram;

    HeadStart(String... arguments) {
        String command = arguments.length == 0 ? "" : arguments[0];
        boolean namesSize = false;
        for (String argument : arguments) {
            namesSize |= argument.startsWith("--memory");
        }
        wantsKernel = COMMANDS_WITH_KERNEL.contains(command);
        wantsDefaultRam = (wantsKernel || command.equals("boot")) && !namesSize;
    }

    void start() {
        Thread thread = new Thread(this, "head start");
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void run() {
        try {
            ram = wantsDefaultRam ? new Ram(Machine.DEFAULT_MEMORY) : null;
            ramIsSettled.countDown();
            if (wantsKernel) {
                KernelImage.text();
            }
        } catch (OutOfMemoryError | LinkageError e) {
            ramIsSettled.countDown(); // The command runs into it too, and reports it.
        }
    }

    /** Fresh RAM of this size. */
    Ram takeRam(long size) {
        try {
            ramIsSettled.await();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        Ram ready = ram;
        ram = null;
        return ready != null && ready.size() == size ? ready : new Ram(size);
    }
}
