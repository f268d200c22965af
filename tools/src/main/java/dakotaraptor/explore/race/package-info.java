/**
 * Data races for those who use the Java API. {@link dakotaraptor.explore.check} finds them.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.explore.race;

import org.jspecify.annotations.NullMarked;
