/**
 * Files as Linux programs see them. A path names a {@link dakotaraptor.linux.file.Node}, in a tree whose root is the
 * book's disk and whose other directories live in memory. A descriptor names one of the kernel's open files, whichever
 * kind of program opened it. The package is internal: its types may change in any release.
 */
@NullMarked
package dakotaraptor.linux.file;

import org.jspecify.annotations.NullMarked;
