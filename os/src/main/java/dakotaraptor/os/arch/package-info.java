/**
 * The kernel's RISC-V code and everything that it and the Java code must agree on: the contexts in guest memory, the
 * addresses of routines and gates, and the bits of a few CSRs. The assembly is in the resource folder of the same
 * name.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.os.arch;

import org.jspecify.annotations.NullMarked;
