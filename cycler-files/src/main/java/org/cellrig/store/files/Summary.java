package org.cellrig.store.files;

import java.time.Instant;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds, after its repairs.
 *
 * @param chargeAh the trapezoid integral of the positive current, between neighbouring rows of one
 *     of the cycler's steps, and never across a gap
 * @param dischargeAh likewise of the negative current, as a positive number
 * @param startedAt the wall clock of the first row, taken as UTC unless the file names a zone; null
 *     if there is none, or day and month cannot be told apart
 * @param columns the heading of the column read for each quantity
 */
public record Summary(
    String file,
    String format,
    int rows,
    double durationS,
    double vMin,
    double vMax,
    double iMinA,
    double iMaxA,
    double chargeAh,
    double dischargeAh,
    int steps,
    int cycles,
    @Nullable Instant startedAt,
    Map<String, String> columns,
    List<String> warnings) {
  static Summary of(String file, Readings readings, List<String> warnings) {
    Column time = readings.get(Quantity.TIME);
    Column voltage = readings.get(Quantity.VOLTAGE);
    Column current = readings.get(Quantity.CURRENT);
    Column cycle = readings.get(Quantity.CYCLE);
    double vMin = voltage.get(0);
    double vMax = vMin;
    double iMinA = current.get(0);
    double iMaxA = iMinA;
    double chargeAs = 0;
    double dischargeAs = 0;
    int cycles = 1;
    Set<Double> cycleNumbers = new HashSet<>(Set.of(cycle.get(0)));
    for (int row = 1; row < readings.size(); row++) {
      double currentA = current.get(row);
      vMin = Math.min(vMin, voltage.get(row));
      vMax = Math.max(vMax, voltage.get(row));
      iMinA = Math.min(iMinA, currentA);
      iMaxA = Math.max(iMaxA, currentA);
      if (cycle.get(row) != cycle.get(row - 1)) {
        // A looped technique goes through the same numbers again, and its maker counts each once.
        cycles += !readings.is(Readings.Trait.NATIVE) || cycleNumbers.add(cycle.get(row)) ? 1 : 0;
      }
      if (readings.hasOwnSteps() ? readings.continues(row) : !readings.gaps().get(row)) {
        double beforeA = current.get(row - 1);
        double halfS = (time.get(row) - time.get(row - 1)) / 2;
        chargeAs += (Math.max(0, beforeA) + Math.max(0, currentA)) * halfS;
        dischargeAs += (Math.max(0, -beforeA) + Math.max(0, -currentA)) * halfS;
      }
    }
    Map<String, String> columns = new LinkedHashMap<>();
    readings.headings().forEach((quantity, heading) -> columns.put(quantity.flag(), heading));
    double startS = readings.startS();
    return new Summary(
        file,
        readings.format(),
        readings.size(),
        time.get(readings.size() - 1) - time.get(0),
        vMin,
        vMax,
        iMinA + 0.0,
        iMaxA + 0.0,
        chargeAs / 3600,
        dischargeAs / 3600,
        readings.stepStarts().cardinality() + 1,
        cycles,
        Double.isNaN(startS) ? null : Instant.ofEpochMilli(Math.round(1000 * startS)),
        columns,
        warnings);
  }
}
