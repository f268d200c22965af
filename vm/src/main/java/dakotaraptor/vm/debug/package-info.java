/**
 * A server for gdb's remote protocol. It knows the hart, and learns all else about the guest from a {@link
 * dakotaraptor.vm.debug.Debuggee}. Netty only moves packets: every command runs on the machine's thread.
 */
@NullMarked
package dakotaraptor.vm.debug;

import org.jspecify.annotations.NullMarked;
