/**
 * The physical address space: {@link dakotaraptor.vm.memory.Ram}, and the {@link dakotaraptor.vm.memory.Bus} that
 * carries device registers. Both belong to the machine's thread.
 */
@NullMarked
package dakotaraptor.vm.memory;

import org.jspecify.annotations.NullMarked;
