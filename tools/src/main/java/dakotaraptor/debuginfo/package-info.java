/**
 * Turns a program's addresses into the words of its source: lines, functions, variables and call stacks. Start with
 * {@link dakotaraptor.debuginfo.DebugInfo}. It reads DWARF 4 and 5, falls back to symbols, and trusts no file.
 *
 * <p>This package is internal: it may change in any release.
 */
@NullMarked
package dakotaraptor.debuginfo;

import org.jspecify.annotations.NullMarked;
