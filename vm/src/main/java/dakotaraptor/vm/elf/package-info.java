/**
 * Reads RV64 executables: their segments for a loader, and their symbols for reports. No file is trusted.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.vm.elf;

import org.jspecify.annotations.NullMarked;
