package dakotaraptor.os.sync;

import dakotaraptor.os.base.Failure;

/**
 * How far a piece of kernel code got. One host thread runs every task, so Java code cannot stop in the middle of a
 * method as the book's code stops on its kernel stack. It returns instead, and names what is left to do.
 */
@SuppressWarnings("ClassInitializationDeadlock") // Every Done is made here, after this has been initialised.
public sealed interface Step {
    Step OK = new Done(0);

    /** The book's answer to a wait that would have had to block. */
    Step NOT_YET = new Done(-2);

    /** Finished, with the result of the system call. */
    record Done(long result) implements Step {}

    /** The task is blocked until {@code blocker} wakes it, and goes on with {@code then}. */
    record Block(Blocker blocker, Continuation then) implements Step {}

    /** The task lets the other ready ones run, and goes on with {@code then}. */
    record Yield(Continuation then) implements Step {}

    /** What is left to do. */
    @FunctionalInterface
    interface Continuation {
        Step resume() throws Failure;
    }

    /** What is left to do with a result. */
    @FunctionalInterface
    interface Sequel {
        Step with(long result) throws Failure;
    }

    static Step done(long result) {
        return new Done(result);
    }

    static Step block(Blocker blocker, Continuation then) {
        return new Block(blocker, then);
    }

    static Step yieldThen(Continuation then) {
        return new Yield(then);
    }

    /** This step, however often it has to wait, followed by {@code sequel}. */
    default Step andThen(Sequel sequel) throws Failure {
        if (this instanceof Block block) {
            return block(block.blocker(), () -> block.then().resume().andThen(sequel));
        }
        if (this instanceof Yield pause) {
            return yieldThen(() -> pause.then().resume().andThen(sequel));
        }
        return sequel.with(((Done) this).result());
    }
}
