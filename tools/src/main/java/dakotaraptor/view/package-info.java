/**
 * {@code dakota view}: one run of the kernel, shown in a browser at any of its moments. This package is internal.
 *
 * <p>A <i>moment</i> is a count of executed instructions. Under the virtual clock a run depends only on its inputs, so
 * no state is ever saved: a {@code Recorder} runs ahead and notes the events, and a second machine is run again to
 * whichever moment the page asks for. The page's modules are this package's resources.
 */
@NullMarked
package dakotaraptor.view;

import org.jspecify.annotations.NullMarked;
