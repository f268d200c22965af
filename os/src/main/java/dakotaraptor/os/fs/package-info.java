/**
 * What a file descriptor can name (the console, a pipe, a file of easy-fs), and the block cache under the files.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.os.fs;

import org.jspecify.annotations.NullMarked;
