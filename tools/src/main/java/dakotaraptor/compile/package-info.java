/**
 * Turns a user's C or C++ into a program for this kernel, by running a cross compiler of the host's. {@link
 * dakotaraptor.compile.Builder} is the way in. The package is internal: its types may change in any release.
 */
@NullMarked
package dakotaraptor.compile;

import org.jspecify.annotations.NullMarked;
