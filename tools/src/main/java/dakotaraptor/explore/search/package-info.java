/**
 * The search for a failing schedule, and then for a simpler one. Each run is planned from the seed and from the rounds
 * before its own, so what is found does not depend on how many cores there are or on their timing.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.explore.search;

import org.jspecify.annotations.NullMarked;
