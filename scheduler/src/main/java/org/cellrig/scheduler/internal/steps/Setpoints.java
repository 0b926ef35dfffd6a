package org.cellrig.scheduler.internal.steps;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.labconfig.CellType;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Step;

/** Turns a step's drive into set-points, each bounded so that it is safe if the host dies. */
public final class Setpoints {
  public static final Setpoint REST = new Setpoint.Rest();

  /** Within this of its voltage bound, an instrument may be regulating voltage. */
  public static final double NEAR_BOUND_V = 0.03;

  /** A power or load step gets a new current once the old one is off by this share. */
  private static final double RETRIM = 1e-3;

  private final Drive drive;
  private final CellType cell;
  private final double upperV;
  private final double lowerV;

  public Setpoints(Step.Cell step, CellType cell) {
    this.drive = step.drive();
    this.cell = cell;
    double upper = cell.fullV();
    double lower = cell.emptyV();
    for (End end : step.ends()) {
      if (end instanceof End.VoltageAbove above) {
        upper = Math.min(upper, above.voltageV());
      } else if (end instanceof End.VoltageBelow below) {
        lower = Math.max(lower, below.voltageV());
      }
    }
    upperV = upper;
    lowerV = lower;
  }

  /** The current that a set-point asks for or allows. */
  public static double currentOf(Setpoint setpoint) {
    return setpoint instanceof Setpoint.Current current
        ? current.currentA()
        : setpoint instanceof Setpoint.Voltage voltage ? voltage.boundA() : 0;
  }

  /** The voltages at which the instrument may hold the cell in this step. */
  public DoubleStream boundsV() {
    return drive instanceof Drive.Voltage hold
        ? DoubleStream.of(hold.voltageV())
        : DoubleStream.of(lowerV, upperV);
  }

  /** The current with which to begin, or for a voltage hold its bound. */
  double firstA(Reading before, double elapsedS, double channelMaxA) {
    if (!(drive instanceof Drive.Voltage hold)) {
      return nextA(0, before.voltageV(), elapsedS);
    }
    double towardsV = hold.voltageV() - before.voltageV();
    boolean continues = Math.abs(towardsV) < NEAR_BOUND_V;
    if (continues && Math.abs(before.currentA()) > cell.taperA()) {
      return Math.copySign(
          Math.min(Math.abs(before.currentA()), mostA(before.currentA(), channelMaxA)),
          before.currentA());
    }
    double direction =
        continues && hold.voltageV() >= cell.fullV()
            ? 1
            : continues && hold.voltageV() <= cell.emptyV() ? -1 : towardsV;
    return Math.copySign(Math.min(cell.capacityAh(), mostA(direction, channelMaxA)), direction);
  }

  private double mostA(double direction, double channelMaxA) {
    double tripA = direction >= 0 ? cell.trip().maxChargeA() : cell.trip().maxDischargeA();
    return Math.min(channelMaxA, 0.95 * tripA);
  }

  /** The current from now on, given the one so far. */
  double nextA(double presentA, double voltageV, double elapsedS) {
    double wantedA;
    double workingV = Math.max(voltageV, cell.emptyV());
    if (drive instanceof Drive.Current current) {
      return current.currentA();
    } else if (drive instanceof Drive.CurrentThenHold current) {
      return current.currentA();
    } else if (drive instanceof Drive.Power power) {
      wantedA = power.powerW() / workingV;
    } else if (drive instanceof Drive.Resistance load) {
      wantedA = -workingV / load.resistanceOhm();
    } else if (drive instanceof Drive.Profile profile) {
      double value = profile.values()[rowAt(profile, elapsedS)];
      return profile.inWatts() ? value / workingV : value;
    } else {
      return presentA;
    }
    return Math.abs(wantedA - presentA) > RETRIM * Math.abs(wantedA) ? wantedA : presentA;
  }

  Setpoint at(double currentA) {
    if (drive instanceof Drive.Voltage hold) {
      return new Setpoint.Voltage(hold.voltageV(), currentA);
    }
    return currentA == 0 ? REST : new Setpoint.Current(currentA, currentA > 0 ? upperV : lowerV);
  }

  /** How long until a profile moves to its next row. */
  double steadyForS(double elapsedS) {
    if (drive instanceof Drive.Profile profile) {
      return profile.timesS()[rowAt(profile, elapsedS) + 1]
          - phaseS(profile, elapsedS)
          + StepRun.INSTANT_S;
    }
    return Double.POSITIVE_INFINITY;
  }

  /** The size of the mean current, to judge how long the step can reasonably take. */
  double typicalA() {
    if (!(drive instanceof Drive.Profile profile)) {
      return Math.abs(nextA(0, drive instanceof Drive.Power ? cell.fullV() : cell.emptyV(), 0));
    }
    double[] timesS = profile.timesS();
    double sum = 0;
    for (int row = 0; row < profile.values().length; row++) {
      sum += profile.values()[row] * (timesS[row + 1] - timesS[row]);
    }
    return Math.abs(sum) / timesS[timesS.length - 1] / (profile.inWatts() ? cell.fullV() : 1);
  }

  private static int rowAt(Drive.Profile profile, double elapsedS) {
    int found = Arrays.binarySearch(profile.timesS(), phaseS(profile, elapsedS));
    return found >= 0 ? found : -found - 2;
  }

  private static double phaseS(Drive.Profile profile, double elapsedS) {
    return (elapsedS + StepRun.INSTANT_S) % profile.timesS()[profile.values().length];
  }
}
