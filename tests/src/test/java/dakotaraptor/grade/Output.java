package dakotaraptor.grade;

import dakotaraptor.explore.run.Observer;
import dakotaraptor.os.task.TaskControlBlock;
import dakotaraptor.vm.device.SerialLine;
import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;

/** What one run printed, and which system call it missed. As a console, it has no input. */
final class Output implements SerialLine, Observer {
    private static final int MOST_BYTES = 2000;

    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private long lastCall;
    private String missing = "";

    /** The text, for the end of a sentence on what went wrong. */
    String told() {
        return (missing + bytes.toString(StandardCharsets.UTF_8)).strip();
    }

    @Override
    public void syscallEntered(TaskControlBlock task, long number) {
        lastCall = number;
    }

    @Override
    public void syscallFailed(TaskControlBlock task, String reason) {
        if (missing.isEmpty() && reason.equals("no such system call")) {
            missing = "the kernel has no system call " + lastCall + "\n";
        }
    }

    @Override
    public void prints(int value) {
        if (bytes.size() < MOST_BYTES) {
            bytes.write(value);
        }
    }

    @Override
    public void send(int value) {
        prints(value);
    }

    @Override
    public int poll() {
        return ENDED;
    }

    @Override
    public boolean isScripted() {
        return true;
    }

    @Override
    public boolean isTyped() {
        return false;
    }

    @Override
    public void onInput(Runnable wakeUp) {}

    @Override
    public void flush() {}
}
