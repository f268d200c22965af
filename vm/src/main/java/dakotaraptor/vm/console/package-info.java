/**
 * The host's end of the serial cable. A {@link dakotaraptor.vm.console.Console} joins standard input and output, and
 * any number of telnet clients, to one UART.
 *
 * <pre>
 * pipe ----------------------------+
 * terminal ------------- Keyboard -+-> InputQueue -> UART -+-> standard output
 * client -> TelnetDecoder Keyboard -+                      +-> Scrollback -> each TelnetClient
 * </pre>
 *
 * <p>The machine's thread never waits for a client, and every buffer here is bounded.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.vm.console;

import org.jspecify.annotations.NullMarked;
