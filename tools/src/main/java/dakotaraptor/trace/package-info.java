/** A timeline of what the kernel does, in the Chrome trace format, and the little JSON that takes. */
@NullMarked
package dakotaraptor.trace;

import org.jspecify.annotations.NullMarked;
