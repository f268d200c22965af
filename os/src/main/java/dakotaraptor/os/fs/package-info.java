/**
 * What a file descriptor can name (the console, a pipe, a file of easy-fs), and the block cache under the files.
 */
@NullMarked
package dakotaraptor.os.fs;

import org.jspecify.annotations.NullMarked;
