/**
 * The RV64GC instruction set, stated once. {@link dakotaraptor.vm.isa.Op} is the table of encodings; the decoder, the
 * assembler, the disassembler and both execution engines read it. Nothing here has state or knows of a hart.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.vm.isa;

import org.jspecify.annotations.NullMarked;
