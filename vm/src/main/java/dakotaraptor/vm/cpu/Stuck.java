package dakotaraptor.vm.cpu;

/**
 * Why a hart gave up: its trap handler faults as soon as it is entered. These are the values of the trap that first
 * led there.
 */
public record Stuck(long cause, long pc, long tval) {}
