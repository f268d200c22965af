/**
 * Memory management: physical frames, Sv39 page tables in guest RAM, and address spaces. Every frame has one owner,
 * a page table or an area, which frees it.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.os.mm;

import org.jspecify.annotations.NullMarked;
