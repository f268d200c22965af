package dakotaraptor.vm.board;

import dakotaraptor.vm.device.SerialLine;

/** A serial line with nothing at the far end: input has ended before it began, and output is discarded. */
final class Unplugged implements SerialLine {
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
    public void send(int value) {}

    @Override
    public void flush() {}
}
