/**
 * The whole machine. {@link dakotaraptor.vm.board.Machine} wires a hart to memory and devices, keeps time, and runs
 * them all on one thread; {@link dakotaraptor.vm.board.Hardware} is what a kernel written in Java sees of it.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.vm.board;

import org.jspecify.annotations.NullMarked;
