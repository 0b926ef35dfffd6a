package org.cellrig.service.internal.report;

import java.util.List;
import org.cellrig.estimation.Estimate;
import org.cellrig.service.internal.figure.Text;
import org.cellrig.store.Entry;

/** Running sums of how far live estimates of SOC lie from Coulomb counting. */
public final class Agreement {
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

  public void add(Entry.Estimated row) {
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

  /** Differences of SOC, and the share of them within the estimator's own 2 sigma, as fractions. */
  public record Figures(
      long compared, long declined, double rms, double bias, double max, double withinTwoSigma) {}

  public Figures figures() {
    double max = compared == 0 ? Double.NaN : largest;
    return new Figures(compared, declined, rms(), sum / compared, max, coverage());
  }

  /** The values under {@link #HEADINGS}. */
  List<String> columns() {
    Figures figures = figures();
    return List.of(
        String.valueOf(compared),
        String.valueOf(declined),
        Text.percent(figures.rms(), 2),
        Text.percent(figures.bias(), 2),
        Text.percent(figures.max(), 1),
        Text.percent(figures.withinTwoSigma(), 0));
  }
}
