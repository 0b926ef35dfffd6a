package org.cellrig.app.internal.model;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import org.cellrig.app.internal.cli.Table;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.Range;
import org.cellrig.estimation.fit.Ranges;

/** Says where a file goes beyond the data that a model was fitted on, by more than noise would. */
final class RangeCheck {
  private static final double MARGIN_V = 0.05;
  private static final double MARGIN_C = 5;
  private static final double MARGIN_RATE = 0.2;
  private static final double MARGIN_SOH = 0.03;
  private static final double MARGIN_CAPACITY = 0.15;

  private final FittedModel model;
  private final DoubleSummaryStatistics voltageV = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics currentA = new DoubleSummaryStatistics();
  private final DoubleSummaryStatistics temperatureC = new DoubleSummaryStatistics();
  private final List<String> warnings = new ArrayList<>();

  RangeCheck(FittedModel model) {
    this.model = model;
  }

  void accept(Sample sample) {
    voltageV.accept(sample.voltageV());
    currentA.accept(sample.currentA());
    if (!Double.isNaN(sample.knownTemperatureC())) {
      temperatureC.accept(sample.knownTemperatureC());
    }
  }

  /** What to warn of after the last sample. The SOH is the estimate, or NaN. */
  List<String> warnings(double newCapacityAh, double soh) {
    Ranges fitted = model.ranges();
    warnings.clear();
    check("voltage", voltageV, fitted.voltageV(), MARGIN_V, "V");
    check("current", currentA, fitted.currentA(), MARGIN_RATE * model.newCapacityAh(), "A");
    check("temperature", temperatureC, fitted.temperatureC(), MARGIN_C, "degC");
    if (temperatureC.getCount() == 0
        && fitted.temperatureC().max() - fitted.temperatureC().min() > 3 * MARGIN_C) {
      warnings.add(
          "it logs no temperature, so "
              + Math.round(model.referenceC())
              + " degC is assumed. Give another with --temperature");
    }
    if (soh < fitted.soh().min() - MARGIN_SOH || soh > fitted.soh().max() + MARGIN_SOH) {
      Range percent = new Range(100 * fitted.soh().min(), 100 * fitted.soh().max());
      warnings.add(outside("the SOH", 100 * soh, percent, "%"));
    }
    if (Math.abs(newCapacityAh / model.newCapacityAh() - 1) > MARGIN_CAPACITY) {
      warnings.add(
          ("its capacity when new is given as " + Table.number(newCapacityAh, 3))
              + (" Ah, but the model's cells had " + Table.number(model.newCapacityAh(), 3))
              + " Ah. Is it the same type of cell?");
    }
    return List.copyOf(warnings);
  }

  private void check(
      String quantity, DoubleSummaryStatistics seen, Range fitted, double margin, String unit) {
    if (seen.getMin() < fitted.min() - margin) {
      warnings.add(outside("the " + quantity, seen.getMin(), fitted, unit));
    } else if (seen.getMax() > fitted.max() + margin) {
      warnings.add(outside("the " + quantity, seen.getMax(), fitted, unit));
    }
  }

  private static String outside(String quantity, double value, Range fitted, String unit) {
    return (quantity + " reaches " + Table.number(value, 2) + " " + unit)
        + (", outside the model's fitted range of " + Table.number(fitted.min(), 2))
        + (" to " + Table.number(fitted.max(), 2) + " " + unit);
  }
}
