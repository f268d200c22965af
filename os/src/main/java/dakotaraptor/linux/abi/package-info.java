/** Linux's numbers and structures, and what the code of any call may ask of its caller. The package is internal. */
@NullMarked
package dakotaraptor.linux.abi;

import org.jspecify.annotations.NullMarked;
