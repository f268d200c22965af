package dakotaraptor.explore.search;

import dakotaraptor.explore.run.Remark;
import dakotaraptor.explore.run.Run;

/** A remark, and a run that drew it. */
public record Sighting(Remark remark, Run run) {}
