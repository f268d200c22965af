package dakotaraptor.vm.jit;

import dakotaraptor.vm.cpu.Step;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The jobs that wait, at most one for each step, and the thread that does them, the most urgent first. That thread
 * exists only while there is work.
 */
abstract class Backlog implements Runnable {
    private static final int MAX_WAITING = 512;

    // Guarded by this.
    private final Map<Step, Job> waiting = new HashMap<>();
    private boolean working;
    private long added;

    /** Called on the backlog's thread. */
    abstract void perform(Job job);

    /**
     * Adds a job, or raises the urgency of the one that waits for its step, and returns whether it was added. Only a
     * job that translates is ever displaced or dropped.
     */
    final synchronized boolean submit(Job job, int urgency) {
        Job earlier = waiting.get(job.step);
        if (earlier != null && (earlier.kind != Job.Kind.TRANSLATE || job.kind == Job.Kind.TRANSLATE)) {
            earlier.urgency += urgency;
            return false;
        } else if (waiting.size() >= MAX_WAITING && job.kind == Job.Kind.TRANSLATE) {
            return false;
        }
        job.urgency = urgency;
        added++;
        waiting.put(job.step, job);
        if (!working) {
            working = true;
            Thread worker = new Thread(this, "translator");
            worker.setDaemon(true);
            worker.start();
        }
        return true;
    }

    /** How many jobs have ever been added. */
    final synchronized long added() {
        return added;
    }

    /** Drops the jobs that were to translate steps of a region that now exists. */
    final synchronized void cancelWithin(Region region) {
        for (Node node : region.nodes) {
            Job job = waiting.get(node.step);
            if (job != null && job.kind == Job.Kind.TRANSLATE) {
                waiting.remove(node.step);
            }
        }
    }

    @Override
    public final void run() {
        for (Job job = next(null); job != null; job = next(job)) {
            perform(job);
        }
    }

    /** The most urgent job, which stays in the map until it is done. Null ends the thread. */
    private synchronized @Nullable Job next(@Nullable Job done) {
        if (done != null) {
            waiting.remove(done.step, done);
        }
        Job best = null;
        for (Job job : waiting.values()) {
            best = best == null || job.urgency > best.urgency ? job : best;
        }
        working = best != null;
        return best;
    }
}
