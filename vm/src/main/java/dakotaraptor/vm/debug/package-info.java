/**
 * A server for gdb's remote protocol. It knows the hart, and learns all else about the guest from a {@link
 * dakotaraptor.vm.debug.Debuggee}. Netty only moves packets: every command runs on the machine's thread.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.vm.debug;

import org.jspecify.annotations.NullMarked;
