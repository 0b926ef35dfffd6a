package org.cellrig.estimation.relax;

import java.util.List;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.EstimationException;

/**
 * Cells of one type that carry the same current, so that tracking one tracks them all: eq. 19.
 *
 * @param atRest each cell's estimate at one moment, usually a rest that they shared
 * @param reference the index of the cell that is tracked from then on
 */
public record SeriesString(List<Estimate> atRest, int reference) {
  public SeriesString {
    atRest = List.copyOf(atRest);
    if (reference < 0 || reference >= atRest.size()) {
      throw new EstimationException("a string of " + atRest.size() + " has no cell " + reference);
    }
  }

  /** Every cell's estimate, given the reference cell's present one. */
  public List<Estimate> follow(Estimate tracked) {
    return atRest.stream().map(cell -> follow(cell, tracked)).toList();
  }

  private Estimate follow(Estimate cell, Estimate tracked) {
    Estimate.Value soc = cell.soc();
    Estimate.Value soh = cell.soh();
    Estimate.Value fromSoc = atRest.get(reference).soc();
    Estimate.Value referenceSoh = atRest.get(reference).soh();
    Estimate.Value toSoc = tracked.soc();
    if (soc == null || soh == null) {
      return Estimate.decline("this cell had no SOC and SOH at the rest");
    }
    if (fromSoc == null || referenceSoh == null || toSoc == null) {
      return Estimate.decline("the reference cell has no estimate");
    }
    double ratio = referenceSoh.mean() / soh.mean();
    double moved = (toSoc.mean() - fromSoc.mean()) * ratio;
    double ratioError =
        Math.hypot(soh.sigma() / soh.mean(), referenceSoh.sigma() / referenceSoh.mean());
    double sigma = Math.hypot(Math.max(soc.sigma(), ratio * toSoc.sigma()), moved * ratioError);
    return new Estimate(new Estimate.Value(soc.mean() + moved, sigma), soh, null);
  }
}
