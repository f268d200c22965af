/**
 * The devices of the board, each a set of registers on the bus, and the host-side ends that they are plugged into: a
 * {@link dakotaraptor.vm.device.Disk} and a {@link dakotaraptor.vm.device.SerialLine}. Devices are used on the
 * machine's thread only, and know the hart only as interrupt wires.
 *
 * <p>The package is internal, but for any types that docs/architecture.md names as the Java API.
 */
@NullMarked
package dakotaraptor.vm.device;

import org.jspecify.annotations.NullMarked;
