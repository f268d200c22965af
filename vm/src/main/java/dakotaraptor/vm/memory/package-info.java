/**
 * The physical address space: {@link dakotaraptor.vm.memory.Ram}, and the {@link dakotaraptor.vm.memory.Bus} that
 * carries device registers. Both belong to the machine's thread.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.vm.memory;

import org.jspecify.annotations.NullMarked;
