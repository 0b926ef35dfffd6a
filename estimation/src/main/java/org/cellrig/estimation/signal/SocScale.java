package org.cellrig.estimation.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Turns a trace's counted charge into SOC, from the moments when the cell was full or empty. */
public final class SocScale {
  /** A charge that ends at the top voltage below this C-rate has filled the cell. */
  private static final double FILLED_C_RATE = 0.15;

  private record Anchor(double timeS, double chargeAh, double soc) {}

  private final List<Anchor> anchors;
  private final double capacityAh;

  private SocScale(List<Anchor> anchors, double capacityAh) {
    this.anchors = anchors;
    this.capacityAh = capacityAh;
  }

  /** The scale of a trace whose SOC at the first sample is known by other means. */
  public static SocScale startingAt(double soc, double capacityAh) {
    return new SocScale(List.of(new Anchor(0, 0, soc)), capacityAh);
  }

  /**
   * Full is preferred, since a tapered charge ends in the same state whatever its rate, while a
   * discharge stops the earlier the faster and colder it is.
   */
  static Optional<SocScale> of(Trace trace, Window window, List<Sweep> full, double capacityAh) {
    List<Anchor> filled = new ArrayList<>();
    List<Anchor> emptied = new ArrayList<>();
    List<Anchor> implied = new ArrayList<>();
    for (Sweep sweep : trace.sweeps()) {
      if (window.endsFull(sweep) && sweep.endA() <= FILLED_C_RATE * capacityAh) {
        filled.add(new Anchor(sweep.endS(), sweep.endAh(), 1));
      } else if (!sweep.charging() && sweep.equals(trace.sweeps().get(0))) {
        boolean calm = sweep.startA() <= FILLED_C_RATE * capacityAh;
        if (full.contains(sweep) || (calm && window.nearFull(sweep.startV()))) {
          filled.add(new Anchor(sweep.startS(), sweep.startAh(), 1));
        }
      }
      if (window.endsEmpty(sweep)) {
        emptied.add(new Anchor(sweep.endS(), sweep.endAh(), 0));
      } else if (sweep.charging() && full.contains(sweep)) {
        implied.add(new Anchor(sweep.startS(), sweep.startAh(), 0));
      }
    }
    List<Anchor> anchors = !filled.isEmpty() ? filled : !emptied.isEmpty() ? emptied : implied;
    return anchors.isEmpty() || Double.isNaN(capacityAh)
        ? Optional.empty()
        : Optional.of(new SocScale(anchors, capacityAh));
  }

  /** Counts on from the last anchor before this time, or back from the first. */
  public double soc(double timeS, double chargeAh) {
    int index = anchors.size() - 1;
    while (index > 0 && anchors.get(index).timeS() >= timeS) {
      index--;
    }
    Anchor anchor = anchors.get(index);
    return anchor.soc() + (chargeAh - anchor.chargeAh()) / capacityAh;
  }
}
