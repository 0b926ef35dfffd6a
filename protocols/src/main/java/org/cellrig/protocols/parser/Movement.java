package org.cellrig.protocols.parser;

import java.util.List;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Step;

/**
 * Roughly how much charge some steps move if no voltage or SOC stops them first.
 *
 * @param inAh the charge put in; infinite if only the cell's state ends a charge
 * @param outAh the same for discharge, as a size
 */
record Movement(double inAh, double outAh) {
  private static final Movement NONE = new Movement(0, 0);

  /** Below this share of its throughput, a profile's net charge is no more than rounding. */
  private static final double BALANCED = 1e-3;

  static Movement of(List<Step> steps, Ratings cell) {
    return steps.stream().map(step -> of(step, cell)).reduce(NONE, Movement::plus);
  }

  static Movement of(Step step, Ratings cell) {
    if (step instanceof Step.Loop loop) {
      Movement pass = of(loop.body(), cell);
      double passes =
          loop.times().isPresent() ? (double) loop.times().getAsLong() : Double.POSITIVE_INFINITY;
      return new Movement(
          pass.inAh == 0 ? 0 : pass.inAh * passes, pass.outAh == 0 ? 0 : pass.outAh * passes);
    }
    if (!(step instanceof Step.Cell driven)) {
      return NONE;
    }
    double currentA = meanCurrentA(driven.drive(), (cell.fullV() + cell.emptyV()) / 2);
    if (currentA == 0) {
      return NONE;
    }
    double chargeAh = Double.POSITIVE_INFINITY;
    for (End end : driven.ends()) {
      if (end instanceof End.Time time) {
        chargeAh = Math.min(chargeAh, Math.abs(currentA) * time.durationS() / 3600);
      } else if (end instanceof End.ChargeMoved moved) {
        chargeAh = Math.min(chargeAh, moved.chargeAh());
      } else if (end instanceof End.SocMoved moved) {
        chargeAh = Math.min(chargeAh, moved.fraction() * cell.capacityAh());
      }
    }
    return currentA > 0 ? new Movement(chargeAh, 0) : new Movement(0, chargeAh);
  }

  /** The mean current at this cell voltage; zero for a rest and for a voltage hold. */
  static double meanCurrentA(Drive drive, double voltageV) {
    if (drive instanceof Drive.Current constant) {
      return constant.currentA();
    } else if (drive instanceof Drive.CurrentThenHold constant) {
      return constant.currentA();
    } else if (drive instanceof Drive.Power power) {
      return power.powerW() / voltageV;
    } else if (drive instanceof Drive.Resistance load) {
      return -voltageV / load.resistanceOhm();
    } else if (drive instanceof Drive.Profile profile) {
      double[] timesS = profile.timesS();
      double net = 0;
      double throughput = 0;
      for (int k = 0; k < profile.values().length; k++) {
        double area = profile.values()[k] * (timesS[k + 1] - timesS[k]);
        net += area;
        throughput += Math.abs(area);
      }
      double mean = Math.abs(net) <= BALANCED * throughput ? 0 : net / timesS[timesS.length - 1];
      return profile.inWatts() ? mean / voltageV : mean;
    }
    return 0;
  }

  /** 1 if it charges on the whole, -1 if it discharges, and 0 if neither or if the cell decides. */
  static int direction(Drive drive) {
    return (int) Math.signum(meanCurrentA(drive, 1));
  }

  /** 1 if charging leads to this end, -1 if discharging does, and 0 if it has no direction. */
  static int direction(End end) {
    if (end instanceof End.Full || end instanceof End.VoltageAbove || end instanceof End.SocAbove) {
      return 1;
    }
    boolean falls =
        end instanceof End.Empty || end instanceof End.VoltageBelow || end instanceof End.SocBelow;
    return falls ? -1 : 0;
  }

  double towards(int direction) {
    return direction > 0 ? inAh : outAh;
  }

  private Movement plus(Movement other) {
    return new Movement(inAh + other.inAh, outAh + other.outAh);
  }
}
