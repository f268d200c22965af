/**
 * What a kernel holds at one moment, as values: its tasks and queues, its address spaces, and what lies at an address.
 * The monitor prints these and the page of {@code dakota view} draws them, so the two cannot disagree. Use them on the
 * machine's thread. This package is internal, and may change in any release.
 */
@NullMarked
package dakotaraptor.inspect.model;

import org.jspecify.annotations.NullMarked;
