/**
 * RV64GC harts with machine, supervisor and user modes.
 *
 * <p>The rest of the machine uses {@link dakotaraptor.vm.cpu.Hart}. Behind it, {@link dakotaraptor.vm.cpu.Core} holds
 * the registers and dispatches, {@code Interpreter} executes the {@link dakotaraptor.vm.cpu.Step}s that {@code
 * CodeCache} has decoded, {@code Mmu} translates addresses, and {@code Csrs} and {@code Traps} are the privileged
 * architecture. An {@link dakotaraptor.vm.cpu.Engine} may replace hot steps with something faster. Several
 * {@link dakotaraptor.vm.cpu.Harts} take turns in the one core.
 *
 * <p>{@code Harts} is internal to the machine, and may change.
 */
@NullMarked
package dakotaraptor.vm.cpu;

import org.jspecify.annotations.NullMarked;
