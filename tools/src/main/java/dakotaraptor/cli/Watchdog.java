package dakotaraptor.cli;

import dakotaraptor.vm.console.Console;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Sees to it that a session which was told to stop does end. The machine's thread looks for a stop only between
 * instructions, and may never get there: a changed kernel can loop in its Java for ever. Then the watchdog gives the
 * terminal back and says where that thread is. Make it on the machine's thread.
 */
final class Watchdog {
    /** How long the machine's thread gets to respond. */
    static final Duration GRACE = Duration.ofSeconds(3);

    /** How long it then gets with standard output out of its way. */
    private static final Duration SECOND_CHANCE = Duration.ofSeconds(1);

    /** How much longer it gets, once the machine has halted, to write back the disk and say goodbye to clients. */
    private static final Duration WINDING_UP = Duration.ofSeconds(15);

    /** How long last words get, since their stream may take no more. */
    private static final long LAST_WORDS_MILLIS = 500;

    private static final int MOST_FRAMES = 16;

    private final Thread machineThread = Thread.currentThread();
    private final CountDownLatch closed = new CountDownLatch(1);
    private final Console console;
    private volatile boolean halted;

    Watchdog(Console console) {
        this.console = console;
    }

    void machineHalted() {
        halted = true;
    }

    void sessionClosed() {
        closed.countDown();
    }

    /** Unless the session closes within {@code delay}, runs {@code stop}, and exits with {@code status} if in vain. */
    void stopAfter(Duration delay, Runnable stop, String cause, int status) {
        inBackground(() -> {
            if (!closesWithin(delay)) {
                stop.run();
                if (!awaitWindingUp(cause)) {
                    Runtime.getRuntime().halt(status);
                }
            }
        });
    }

    /** After a stop, waits for the session to close. If it does not, says so and returns false. */
    boolean awaitWindingUp(String cause) {
        if (closesWithin(GRACE)
                || (console.abandonOutput() && closesWithin(SECOND_CHANCE))
                || (halted && closesWithin(WINDING_UP))) {
            return true;
        }
        String where = whereabouts();
        briefly(console::finishLine);
        console.restoreTerminal();
        briefly(() -> System.err.print("dakota: stopped by " + cause + ", with no clean-up. " + where));
        return false;
    }

    /** The Java stack of the machine's thread, down to the gate through which the hart entered the kernel. */
    String whereabouts() {
        return whereabouts(machineThread.getStackTrace());
    }

    static String whereabouts(StackTraceElement[] frames) {
        StringBuilder text = new StringBuilder("The machine does not answer; its Java is busy here:\n");
        for (int i = 0; i < Math.min(frames.length, MOST_FRAMES); i++) {
            String owner = frames[i].getClassName();
            if (!owner.contains("$$Lambda")) {
                text.append("    at ").append(frames[i]).append('\n');
            }
            if (frames[i].getMethodName().startsWith("lambda$gate")) {
                break;
            }
        }
        return text.toString();
    }

    private boolean closesWithin(Duration limit) {
        try {
            return closed.await(limit.toNanos(), TimeUnit.NANOSECONDS);
        } catch (InterruptedException e) {
            return false;
        }
    }

    private static void briefly(Runnable output) {
        try {
            inBackground(output).join(LAST_WORDS_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private static Thread inBackground(Runnable work) {
        Thread thread = new Thread(work, "watchdog");
        thread.setDaemon(true);
        thread.start();
        return thread;
    }
}
