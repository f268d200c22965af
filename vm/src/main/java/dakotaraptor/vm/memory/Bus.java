package dakotaraptor.vm.memory;

/** The devices in the physical address space. */
public final class Bus {}
