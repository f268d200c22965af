/** What a search found, told to a person or to a script. */
@NullMarked
package dakotaraptor.explore.report;

import org.jspecify.annotations.NullMarked;
