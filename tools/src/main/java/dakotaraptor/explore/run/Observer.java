package dakotaraptor.explore.run;

import dakotaraptor.explore.race.Race;
import dakotaraptor.os.syscall.Syscall;
import dakotaraptor.os.task.KernelEvents;
import dakotaraptor.vm.board.Machine;
import dakotaraptor.vm.cpu.Probe;

/** Hears the steps of a run that other threads can notice, in their order, among the kernel's own events. */
public interface Observer extends KernelEvents {
    Observer DEAF = new Observer() {};

    /** The run is about to start on this machine. */
    default void starts(Machine machine) {}

    /** The machine has stopped. An observer that is kept should let go of it. */
    default void ends() {}

    /** A byte has been written to the console. */
    default void prints(int value) {}

    /** The run has a data race. */
    default void races(Race race) {}

    /** The thread now touches shared memory. Each thread's steps count towards {@code step}, private ones too. */
    default void accesses(Strand strand, long step, long pc, Probe.Access access, long address, int size) {}

    /** The step is a sample, and a plain access to memory that is private as far as is known. */
    default void samples(long pc, long address) {}

    /** The thread now makes a system call, on its {@link Strand#target}. */
    default void calls(Strand strand, long step, long pc, Syscall call) {}

    /** The processor passes to another thread. */
    default void switches(Strand from, Pause why, Strand to) {}
}
