package org.cellrig.estimation.signal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The voltages at which a cell's tests call it empty and full, as its recordings show them. */
record Window(double emptyV, double fullV) {
  /** No chemistry is cycled fully over less than this share of its top voltage. */
  private static final double NARROWEST = 0.15;

  /** A shorter leg is a pulse, however far the voltage went. */
  private static final double SHORTEST_S = 120;

  /** With fewer rows, the count of charge is too rough for a capacity. */
  private static final int FEWEST_SAMPLES = 12;

  /** Sweeps that end within this share of the window from its edge have reached it. */
  private static final double REACHED = 0.05;

  /** Past the knee little charge is left, so a discharge may stop this far above empty. */
  private static final double PAST_KNEE = 0.35;

  /**
   * Empty is the lowest end of any discharge. Full is the median over the checkups of their highest
   * end of charge, so that one overcharge does not move it.
   */
  static Window of(List<Findings> checkups) {
    List<Double> charged = new ArrayList<>();
    double highestV = Double.NEGATIVE_INFINITY;
    double dischargedV = Double.POSITIVE_INFINITY;
    double lowestV = Double.POSITIVE_INFINITY;
    boolean exhausted = false;
    for (Findings findings : checkups) {
      double topV = Double.NEGATIVE_INFINITY;
      for (Sweep sweep : legs(findings)) {
        if (sweep.charging()) {
          topV = Math.max(topV, sweep.endV());
          lowestV = Math.min(lowestV, sweep.startV());
        } else {
          highestV = Math.max(highestV, sweep.startV());
          dischargedV = Math.min(dischargedV, sweep.endV());
          exhausted |= sweep.knee();
        }
      }
      if (Double.isFinite(topV)) {
        charged.add(topV);
      }
    }
    charged.sort(Comparator.naturalOrder());
    double fullV = charged.isEmpty() ? highestV : charged.get(charged.size() / 2);
    // A charge shows empty only where no discharge does: a cell as built starts far below it.
    double emptyV = exhausted ? dischargedV : Math.min(dischargedV, lowestV);
    boolean neverChargedFully = highestV - fullV > PAST_KNEE / 2 * (highestV - emptyV);
    return new Window(emptyV, neverChargedFully ? highestV : fullV);
  }

  /** The sweeps that could be full ones: not drive cycles, and not brief. */
  static List<Sweep> legs(Findings findings) {
    return findings.traces().stream()
        .flatMap(trace -> trace.sweeps().stream())
        .filter(s -> s.kind() != Sweep.Kind.DYNAMIC && s.endS() - s.startS() >= SHORTEST_S)
        .filter(s -> s.to() - s.from() >= FEWEST_SAMPLES)
        .toList();
  }

  /** Where a voltage lies, from 0 at empty to 1 at full. NaN if the window is too narrow. */
  double position(double voltageV) {
    double spanV = fullV - emptyV;
    return spanV >= NARROWEST * fullV ? (voltageV - emptyV) / spanV : Double.NaN;
  }

  boolean nearFull(double voltageV) {
    return position(voltageV) >= 1 - REACHED;
  }

  boolean endsFull(Sweep sweep) {
    return sweep.charging() && sweep.kind() != Sweep.Kind.DYNAMIC && nearFull(sweep.endV());
  }

  boolean endsEmpty(Sweep sweep) {
    return !sweep.charging()
        && sweep.kind() != Sweep.Kind.DYNAMIC
        && position(sweep.endV()) <= (sweep.knee() ? PAST_KNEE : REACHED);
  }
}
