/**
 * What every part of the kernel shares: how a request fails, how half-finished work is undone, the limits, and two
 * small containers.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.os.base;

import org.jspecify.annotations.NullMarked;
