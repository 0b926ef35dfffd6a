package org.cellrig.scheduler.internal.outputs;

import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.cellrig.drivers.Reading;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.Step;
import org.cellrig.scheduler.internal.steps.Protocols;
import org.cellrig.scheduler.internal.steps.Setpoints;

/**
 * The currents that a cell's plan can leave flowing. A channel that carries any other is in
 * somebody else's test.
 *
 * @param boundsV at these the instrument holds the voltage, and the current may be any smaller one
 * @param anyUpToA the largest current of the steps that vary theirs
 */
public record Signature(
    List<Double> currentsA, List<Double> boundsV, double anyUpToA, double largestA, double noiseA) {
  private static final double TOLERANCE = 0.05;

  public static Signature of(CellType type, List<Campaign.Test> tests) {
    Set<Double> currentsA = new TreeSet<>();
    Set<Double> boundsV = new TreeSet<>();
    double largestA = Math.max(type.trip().maxChargeA(), type.trip().maxDischargeA());
    double anyUpToA = 0;
    for (Step.Cell step :
        tests.stream().flatMap(test -> Protocols.driven(test.protocol().steps())).toList()) {
      new Setpoints(step, type).boundsV().forEach(boundsV::add);
      if (step.drive() instanceof Drive.Current current) {
        currentsA.add(current.currentA());
      } else if (step.drive() instanceof Drive.CurrentThenHold current) {
        currentsA.add(current.currentA());
      } else {
        // Far from its voltage, a hold runs at whatever current bounds it.
        anyUpToA = largestA;
      }
    }
    return new Signature(
        List.copyOf(currentsA), List.copyOf(boundsV), anyUpToA, largestA, type.capacityAh() / 100);
  }

  public boolean explains(Reading reading) {
    double sizeA = Math.abs(reading.currentA());
    return sizeA <= anyUpToA + noiseA
        || currentsA.stream()
            .anyMatch(
                setA -> Math.abs(reading.currentA() - setA) <= TOLERANCE * Math.abs(setA) + noiseA)
        || (sizeA <= largestA
            && boundsV.stream()
                .anyMatch(
                    boundV -> Math.abs(reading.voltageV() - boundV) <= Setpoints.NEAR_BOUND_V));
  }
}
