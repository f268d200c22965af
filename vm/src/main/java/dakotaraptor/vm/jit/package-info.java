/**
 * Translates hot RISC-V code to JVM bytecode, which the JVM then compiles to the host's.
 *
 * <p>{@link dakotaraptor.vm.jit.Translator} decides what to translate and when. {@code Region} finds the code around a
 * hot step, {@code RegionCompiler} writes its control flow, with {@code RegisterLocals}, {@code Arithmetic} and {@code
 * Accesses} for the rest, and {@code RegionClass} makes a class of it that can be unloaded by itself.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.vm.jit;

import org.jspecify.annotations.NullMarked;
