/**
 * What stands between the bare board and a kernel: the built-in SBI, the device tree, and the loading of images.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.vm.firmware;

import org.jspecify.annotations.NullMarked;
