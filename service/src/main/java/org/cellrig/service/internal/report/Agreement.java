package org.cellrig.service.internal.report;

import java.util.List;
import org.cellrig.estimation.Estimate;
import org.cellrig.service.internal.figure.Text;
import org.cellrig.store.Entry;

/** Running sums of how far live estimates of SOC lie from Coulomb counting. */
final class Agreement {
  static final List<String> HEADINGS =
      List.of(
          "Estimates compared",
          "Declined",
          "RMS (points)",
          "Bias (points)",
          "Max (points)",
          "In 2σ (%)");

  private long compared;
  private long declined;
  private long covered;
  private double sum;
  private double squares;
  private double largest;

  void add(Entry.Estimated row) {
    Estimate.Value soc = row.estimate().soc();
    if (soc == null) {
      declined++;
    } else if (Double.isFinite(row.coulombSoc())) {
      double difference = soc.mean() - row.coulombSoc();
      compared++;
      covered += Math.abs(difference) <= 2 * soc.sigma() ? 1 : 0;
      sum += difference;
      squares += difference * difference;
      largest = Math.max(largest, Math.abs(difference));
    }
  }

  double rms() {
    return Math.sqrt(squares / compared);
  }

  /** The share of estimates within 2 sigma of the count. */
  double coverage() {
    return (double) covered / compared;
  }

  /** The values under {@link #HEADINGS}. */
  List<String> columns() {
    return List.of(
        String.valueOf(compared),
        String.valueOf(declined),
        Text.percent(rms(), 2),
        Text.percent(sum / compared, 2),
        Text.percent(compared == 0 ? Double.NaN : largest, 1),
        Text.percent(coverage(), 0));
  }
}
