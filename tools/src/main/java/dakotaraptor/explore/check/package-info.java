/**
 * Watches one run for mistakes that need not make it fail: data races, uses of freed memory, and misused locks. Start
 * with {@link dakotaraptor.explore.check.Checks}. It needs no schedule. This package is internal.
 */
@NullMarked
package dakotaraptor.explore.check;

import org.jspecify.annotations.NullMarked;
