/**
 * Tells a program's own code from its libraries', and follows each thread between the two. {@link
 * dakotaraptor.explore.call.Calls} needs no schedule, so the explorer and the race detector both use it. The package is
 * internal.
 */
@NullMarked
package dakotaraptor.explore.call;

import org.jspecify.annotations.NullMarked;
