package org.cellrig.estimation.study;

import java.util.List;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.cellrig.estimation.model.ModelNoise;

/**
 * The cell of Jiang et al., ACC 2024: a polynomial in SOC for each of many SOHs, with the circuit
 * of Table I. Between rows it is linear, and beyond them constant. Past empty and full the
 * polynomials hold, as in the paper, for as long as they keep rising; from there OCV is straight.
 */
public final class OcvSurface implements CellModel {
  private static final int MOST_PERCENT_BEYOND = 20;

  private final double[] sohs;
  private final double[][] coefficients;
  private final double rowsPerSoh;
  private final double lowestSoc;
  private final double highestSoc;

  /** Takes rows of SOH, a0, a1 and so on, in order of rising SOH. */
  public OcvSurface(List<double[]> rows) {
    if (rows.size() < 2 || rows.get(0).length < 3) {
      throw new EstimationException("an OCV surface needs two rows or more of soh,a0,a1,...");
    }
    sohs = rows.stream().mapToDouble(row -> row[0]).toArray();
    coefficients = rows.stream().map(double[]::clone).toArray(double[][]::new);
    rowsPerSoh = (sohs.length - 1) / (sohs[sohs.length - 1] - sohs[0]);
    for (int row = 0; row < sohs.length; row++) {
      if (!(sohs[row] > (row == 0 ? 0 : sohs[row - 1]) && sohs[row] < 2)) {
        throw new EstimationException(
            "SOH must be a fraction that rises from row to row, which " + sohs[row] + " is not");
      }
    }
    lowestSoc = risingUntil(0, -0.01);
    highestSoc = risingUntil(1, 0.01);
    Circuit circuit = new Circuit();
    for (double soh : sohs) {
      evaluate(0, soh, Double.NaN, circuit);
      double emptyV = circuit.ocvV;
      evaluate(1, soh, Double.NaN, circuit);
      if (!(circuit.ocvV > emptyV)) {
        throw new EstimationException("at SOH " + soh + ", OCV does not rise from empty to full");
      }
    }
  }

  @Override
  public double newCapacityAh() {
    return PaperCell.JIANG_AH;
  }

  @Override
  public void evaluate(double soc, double soh, double temperatureC, Circuit out) {
    double insideSoc = Math.max(lowestSoc, Math.min(highestSoc, soc));
    double insideSoh = Math.max(sohs[0], Math.min(sohs[sohs.length - 1], soh));
    int row = rowBelow(insideSoh);
    double[] below = coefficients[row];
    double[] above = coefficients[row + 1];
    double perSoh = 1 / (sohs[row + 1] - sohs[row]);
    double share = (insideSoh - sohs[row]) * perSoh;
    double value = 0;
    double slope = 0;
    double rise = 0;
    double riseSlope = 0;
    for (int k = below.length - 1; k > 0; k--) {
      double difference = above[k] - below[k];
      slope = slope * insideSoc + value;
      value = value * insideSoc + below[k] + share * difference;
      riseSlope = riseSlope * insideSoc + rise;
      rise = rise * insideSoc + difference;
    }
    out.ocvV = value + slope * (soc - insideSoc);
    out.ocvPerSocV = slope;
    out.ocvPerSohV = soh == insideSoh ? (rise + riseSlope * (soc - insideSoc)) * perSoh : 0;
    PaperCell.JIANG.fill(out);
  }

  @Override
  public ModelNoise noise() {
    return PaperCell.JIANG_NOISE;
  }

  private double risingUntil(double soc, double step) {
    int steps = 0;
    while (steps < MOST_PERCENT_BEYOND && allRise(soc + (steps + 1) * step)) {
      steps++;
    }
    return soc + steps * step;
  }

  private boolean allRise(double soc) {
    for (double[] row : coefficients) {
      double slope = 0;
      for (int k = row.length - 1; k > 1; k--) {
        slope = slope * soc + (k - 1) * row[k];
      }
      if (slope <= 0) {
        return false;
      }
    }
    return true;
  }

  /** Starts where evenly spaced rows would put it. */
  private int rowBelow(double soh) {
    int row = Math.min(sohs.length - 2, (int) ((soh - sohs[0]) * rowsPerSoh));
    while (row > 0 && sohs[row] > soh) {
      row--;
    }
    while (row < sohs.length - 2 && sohs[row + 1] < soh) {
      row++;
    }
    return row;
  }
}
