package dakotaraptor.inspect;

import dakotaraptor.os.base.Failure;
import dakotaraptor.vm.board.Machine;

/** Holds a machine still for the monitor, its clock included, and lets it go on by single instructions. */
final class Brake {
    private final Machine machine;
    private boolean paused;
    private boolean gdbHasControl;

    Brake(Machine machine) {
        this.machine = machine;
    }

    /** gdb can stop the machine in the middle of a gate, from where nobody else may run it. */
    void leaveToGdb() {
        gdbHasControl = true;
    }

    void pause() throws Failure {
        requireControl();
        if (!paused) {
            paused = true;
            machine.post(() -> machine.pauseUntil(() -> !paused));
        }
    }

    void resume() throws Failure {
        requireControl();
        paused = false;
    }

    /** Pauses, and runs that many instructions. Returns false if fewer ran, as the hart waits or the machine is off. */
    boolean step(long instructions) throws Failure {
        pause();
        long goal = machine.hart().executed() + instructions;
        return machine.runUntil(goal) == null && machine.hart().executed() >= goal;
    }

    private void requireControl() throws Failure {
        if (gdbHasControl) {
            throw new Failure("gdb controls this machine: stop and step it there");
        }
    }
}
