package dakotaraptor.os.signal;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.base.Quota;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The signals of a process: what it does about each, and those that all its threads block. Any other goes straight
 * to the oldest thread that accepts it, which takes it before it runs another instruction.
 */
public final class ProcessSignals {
    /** What comes of a signal. */
    public enum Response {
        END,
        IGNORE,
        HANDLE
    }

    final Quota queued;
    final PendingSignals pending;
    final Set<ThreadSignals> threads = new LinkedHashSet<>();
    long ignored;

    private long handled;

    /** At first each signal ends the process. Those that queue count against {@code queued}. */
    public ProcessSignals(Quota queued) {
        this.queued = queued;
        this.pending = new PendingSignals(queued);
    }

    public long handled() {
        return handled;
    }

    public Response responseTo(int number) {
        long signal = SentSignal.setOf(number);
        return (handled & signal) != 0 ? Response.HANDLE : (ignored & signal) != 0 ? Response.IGNORE : Response.END;
    }

    /** To ignore a signal drops those that are pending. */
    public void respond(int number, Response response) {
        long signal = SentSignal.setOf(number);
        handled = response == Response.HANDLE ? handled | signal : handled & ~signal;
        ignored = response == Response.IGNORE ? ignored | signal : ignored & ~signal;
        discard(ignored & signal);
    }

    /** The thread that would get this signal now, if any. */
    public @Nullable ThreadSignals receiverOf(int number) {
        for (ThreadSignals thread : threads) {
            if (thread.accepts(number)) {
                return thread;
            }
        }
        return null;
    }

    public void send(SentSignal signal) throws Failure {
        ThreadSignals receiver = receiverOf(signal.number());
        if (receiver != null) {
            receiver.send(signal);
        } else {
            pending.add(signal);
        }
    }

    public void discard(long set) {
        pending.discard(set);
        threads.forEach(thread -> thread.pending.discard(set));
    }
}
