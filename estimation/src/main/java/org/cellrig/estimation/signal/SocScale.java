package org.cellrig.estimation.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Turns a trace's counted charge into SOC, from the moments when the cell was full or empty. */
public final class SocScale {
  /** A charge that ends at the top voltage below this C-rate has filled the cell. */
  private static final double FILLED_C_RATE = 0.15;

  /** A discharge that gives this share of the capacity began full, however it was charged. */
  private static final double WHOLE = 0.97;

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
    boolean justFilled = false;
    for (Sweep sweep : trace.sweeps()) {
      boolean fills = window.endsFull(sweep) && sweep.endA() <= FILLED_C_RATE * capacityAh;
      if (fills) {
        filled.add(new Anchor(sweep.endS(), sweep.endAh(), 1));
      } else if (!justFilled
          && startsFull(trace, sweep, window, full.contains(sweep), capacityAh)) {
        filled.add(new Anchor(sweep.startS(), sweep.startAh(), 1));
      }
      justFilled = fills;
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

  private static boolean startsFull(
      Trace trace, Sweep sweep, Window window, boolean full, double capacityAh) {
    if (sweep.charging()) {
      return false;
    }
    if (!sweep.equals(trace.sweeps().get(0))) {
      return full && sweep.movedAh() >= WHOLE * capacityAh;
    }
    return full
        || (sweep.startA() <= FILLED_C_RATE * capacityAh && window.nearFull(sweep.startV()));
  }

  /** Counts on from the last anchor before this time, or back from the first. */
  public double soc(double timeS, double chargeAh) {
    int low = 0;
    int high = anchors.size() - 1;
    while (low < high) {
      int middle = (low + high + 1) >>> 1;
      if (anchors.get(middle).timeS() < timeS) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    Anchor anchor = anchors.get(low);
    return anchor.soc() + (chargeAh - anchor.chargeAh()) / capacityAh;
  }
}
