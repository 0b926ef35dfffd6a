package org.cellrig.protocols.parser;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Step;

/**
 * The most that a step can ask of a cell and its channel. Currents are sizes. A voltage hold asks
 * for none of its own, since the channel bounds what it draws.
 *
 * @param shortestS the shortest time for which one set-point is to last
 */
public record Demand(double chargeA, double dischargeA, double shortestS) {
  public static Demand of(Step.Cell step, Ratings cell) {
    double shortestS = Double.POSITIVE_INFINITY;
    for (End end : step.ends()) {
      if (end instanceof End.Time time) {
        shortestS = Math.min(shortestS, time.durationS());
      }
    }
    // A power draws its largest current at the lowest voltage, and a load at the highest.
    double[] currentsA;
    if (step.drive() instanceof Drive.Profile profile) {
      double[] timesS = profile.timesS();
      double divisor = profile.inWatts() ? cell.emptyV() : 1;
      currentsA = Arrays.stream(profile.values()).map(value -> value / divisor).toArray();
      shortestS =
          IntStream.range(1, timesS.length)
              .mapToDouble(k -> timesS[k] - timesS[k - 1])
              .reduce(shortestS, Math::min);
    } else {
      double voltageV = step.drive() instanceof Drive.Resistance ? cell.fullV() : cell.emptyV();
      currentsA = new double[] {Movement.meanCurrentA(step.drive(), voltageV)};
    }
    return new Demand(
        Arrays.stream(currentsA).reduce(0, Math::max),
        Math.abs(Arrays.stream(currentsA).reduce(0, Math::min)),
        shortestS);
  }
}
