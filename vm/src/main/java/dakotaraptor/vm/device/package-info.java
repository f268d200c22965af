/**
 * The devices of the board, each a set of registers on the bus, and the host-side ends that they are plugged into: a
 * {@link dakotaraptor.vm.device.Disk} and a {@link dakotaraptor.vm.device.SerialLine}. Devices are used on the
 * machine's thread only, and know the hart only as interrupt wires.
 */
@NullMarked
package dakotaraptor.vm.device;

import org.jspecify.annotations.NullMarked;
