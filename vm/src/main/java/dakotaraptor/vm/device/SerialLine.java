package dakotaraptor.vm.device;

/** The far end of the UART's cable. Every method is called on the machine's thread. */
public interface SerialLine {
    /** No byte is waiting, but one may come. */
    int NOTHING = -1;

    /** Every byte has been taken and no more will come. */
    int ENDED = -2;

    /** Takes the next byte for the guest, or returns {@link #NOTHING} or {@link #ENDED}. It never blocks. */
    int poll();

    /** Whether input comes from a script, that is a pipe or a file, and from nowhere else. */
    boolean isScripted();

    /** Whether a guest that asks for the next byte may be kept waiting for it in the middle of an instruction. */
    default boolean hasNextInScript() {
        return isScripted();
    }

    /** Whether a person typed the byte taken last, at a terminal or over telnet. */
    boolean isTyped();

    /** Whether a person has typed Ctrl-C since this was last asked. Its byte still comes in its turn. */
    default boolean takeBreak() {
        return false;
    }

    /** Names what to run, on any thread, whenever {@link #poll} may have something new to say. */
    void onInput(Runnable wakeUp);

    /** Takes a byte from the guest. It may be held until {@link #flush}. */
    void send(int value);

    /** Delivers what was sent. The machine calls this before it sleeps or stops, and every few milliseconds. */
    void flush();
}
