/** Finds data races in one run, by the happens-before order that vector clocks keep. */
@NullMarked
package dakotaraptor.explore.race;

import org.jspecify.annotations.NullMarked;
