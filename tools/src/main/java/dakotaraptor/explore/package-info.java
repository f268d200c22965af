/**
 * Tools that find concurrency bugs in unmodified programs. They watch the kernel through its events and the hart
 * through a probe, and neither knows of them. Start with {@code run}, which directs one run, then {@code search} and
 * {@code report}; {@code race} stands alone.
 */
@NullMarked
package dakotaraptor.explore;

import org.jspecify.annotations.NullMarked;
