package dakotaraptor.explore.run;

import java.util.List;

/**
 * A loop that one thread will never leave.
 *
 * @param pcs the instructions of the program's own in it that access memory or make calls, in their order
 * @param addresses the memory and the POSIX locks that it looks at, other than its own stack
 */
public record Spin(Strand strand, List<Long> pcs, List<Long> addresses) {}
