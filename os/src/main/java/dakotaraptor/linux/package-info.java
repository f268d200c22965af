/**
 * Linux's system calls on top of the book's kernel, for statically linked {@code riscv64} programs. Start at
 * {@code Call}, which lists them, and at {@code LinuxProcess}, which is all that the kernel sees. The package is
 * internal.
 */
@NullMarked
package dakotaraptor.linux;

import org.jspecify.annotations.NullMarked;
