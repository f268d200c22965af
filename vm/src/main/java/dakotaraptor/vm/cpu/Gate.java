package dakotaraptor.vm.cpu;

/**
 * A Java function that RISC-V code calls by executing the {@code gate} instruction at the address where the function
 * is registered. Anywhere else, and outside supervisor mode, that instruction is illegal.
 */
@FunctionalInterface
public interface Gate {
    /** Runs with the hart stopped at the gate, and returns the virtual address at which the hart goes on. */
    long enter();
}
