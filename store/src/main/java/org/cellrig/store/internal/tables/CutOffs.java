package org.cellrig.store.internal.tables;

import java.util.List;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Sweep;
import org.cellrig.store.StudyReader;

/** The voltages between which a cell is cycled. One that is not known is NaN. */
public record CutOffs(double emptyV, double fullV) {
  public static final CutOffs UNKNOWN = new CutOffs(Double.NaN, Double.NaN);

  /** The cell's ratings, or for an imported cell the voltages at which its full sweeps ended. */
  static CutOffs of(StudyReader study, String cell, List<Assessment> checkups) {
    CutOffs rated =
        study.cells().stream()
            .filter(it -> it.cell().equals(cell))
            .map(it -> new CutOffs(it.emptyV(), it.fullV()))
            .findFirst()
            .orElse(UNKNOWN);
    return rated.or(new CutOffs(usualEndV(checkups, false), usualEndV(checkups, true)));
  }

  /** These, with the others' in place of any that is not known. */
  CutOffs or(CutOffs others) {
    return new CutOffs(
        Double.isNaN(emptyV) ? others.emptyV : emptyV, Double.isNaN(fullV) ? others.fullV : fullV);
  }

  /** The median, to 50 mV, since a logged sweep ends a little past its set-point. */
  private static double usualEndV(List<Assessment> checkups, boolean charging) {
    double[] endsV =
        checkups.stream()
            .flatMap(it -> it.findings().traces().stream().map(it::fullSweeps))
            .flatMap(List::stream)
            .filter(sweep -> sweep.charging() == charging)
            .mapToDouble(Sweep::endV)
            .sorted()
            .toArray();
    return endsV.length == 0 ? Double.NaN : Math.round(20 * endsV[endsV.length / 2]) / 20.0;
  }
}
