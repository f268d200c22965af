/** Reads RV64 executables: their segments for a loader, and their symbols for reports. No file is trusted. */
@NullMarked
package dakotaraptor.vm.elf;

import org.jspecify.annotations.NullMarked;
