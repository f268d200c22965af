/**
 * What a search found, told to a person or to a script.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.explore.report;

import org.jspecify.annotations.NullMarked;
