package org.cellrig.scheduler.internal.live;

import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.internal.belief.Belief;
import org.cellrig.scheduler.internal.refit.Versions;
import org.cellrig.store.Entry;

/**
 * What one estimator knows of one cell. It is saved as JSON, so its names are part of the format.
 *
 * @param modelVersion the model under which it was found
 * @param newCapacityAh the capacity that its SOH is a share of
 */
record Knowledge(Belief belief, int modelVersion, double newCapacityAh) {
  static final Knowledge NONE = new Knowledge(Belief.NONE, Versions.NONE, 1);

  /** The same knowledge, as a first guess for the start that is given. */
  Belief at(Entry.Takeover start) {
    Belief now = start.modelVersion() == modelVersion ? belief : belief.afterRefit();
    Estimate.Value soh = now.soh();
    // A cell that joined late has its nominal capacity until its first checkup.
    double scale = newCapacityAh / start.newCapacityAh();
    return soh == null
        ? now
        : new Belief(now.soc(), new Estimate.Value(soh.mean() * scale, soh.sigma() * scale));
  }

  Knowledge with(Belief newer) {
    return new Knowledge(newer, modelVersion, newCapacityAh);
  }
}
