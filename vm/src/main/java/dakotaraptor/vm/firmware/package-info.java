/** What stands between the bare board and a kernel: the built-in SBI, the device tree, and the loading of images. */
@NullMarked
package dakotaraptor.vm.firmware;

import org.jspecify.annotations.NullMarked;
