/** A schedule as a value, and as the token that carries it on a command line. */
@NullMarked
package dakotaraptor.explore.schedule;

import org.jspecify.annotations.NullMarked;
