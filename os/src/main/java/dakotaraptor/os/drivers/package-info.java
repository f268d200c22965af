/**
 * Drivers for the UART, the interrupt controller and the virtio disk. They know a device by its registers alone.
 */
@NullMarked
package dakotaraptor.os.drivers;

import org.jspecify.annotations.NullMarked;
