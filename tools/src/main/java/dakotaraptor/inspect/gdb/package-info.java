/** Shows our kernel's threads and address spaces to gdb. It watches the kernel, which knows nothing of it. */
@NullMarked
package dakotaraptor.inspect.gdb;

import org.jspecify.annotations.NullMarked;
