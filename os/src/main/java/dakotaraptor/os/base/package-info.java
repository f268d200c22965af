/**
 * What every part of the kernel shares: how a request fails, how half-finished work is undone, the limits, and two
 * small containers.
 */
@NullMarked
package dakotaraptor.os.base;

import org.jspecify.annotations.NullMarked;
