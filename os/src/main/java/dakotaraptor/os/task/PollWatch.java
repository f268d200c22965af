package dakotaraptor.os.task;

import dakotaraptor.os.base.Failure;
import dakotaraptor.os.sync.Blocker;
import dakotaraptor.os.sync.Step;

/** @deprecated a call that would have had to wait returns {@link Step#NOT_YET}, and need tell nobody */
@Deprecated
public final class PollWatch {
    PollWatch() {}

    public void progress(TaskControlBlock task) {}

    public void pause(TaskControlBlock task) {}

    public Step notYet(TaskControlBlock task, Blocker target) {
        return Step.NOT_YET;
    }

    @SuppressWarnings("DoNotCallSuggester")
    public Step noChild(TaskControlBlock task) throws Failure {
        throw new Failure("no children");
    }
}
