package dakotaraptor.vm.cpu;

/**
 * What a hart has done so far.
 *
 * @param translations regions of code translated to JVM bytecode
 * @param tlbMisses accesses that took the slow way, which every access to a device does
 */
public record Statistics(long instructions, long translations, long tlbMisses) {}
