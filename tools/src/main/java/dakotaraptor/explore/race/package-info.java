/** Data races for those who use the Java API. {@link dakotaraptor.explore.check} finds them. */
@NullMarked
package dakotaraptor.explore.race;

import org.jspecify.annotations.NullMarked;
