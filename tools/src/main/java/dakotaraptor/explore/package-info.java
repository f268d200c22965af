/**
 * Tools that find concurrency bugs in unmodified programs. They watch the kernel through its events and the hart
 * through a probe, and neither knows of them. Start with {@code run}, which directs one run, then {@code search} and
 * {@code report}; {@code race} stands alone.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.explore;

import org.jspecify.annotations.NullMarked;
