/**
 * Drivers for the UART, the interrupt controller and the virtio disk. They know a device by its registers alone.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.os.drivers;

import org.jspecify.annotations.NullMarked;
