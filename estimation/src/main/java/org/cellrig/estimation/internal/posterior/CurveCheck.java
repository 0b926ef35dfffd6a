package org.cellrig.estimation.internal.posterior;

import java.util.ArrayDeque;
import java.util.Deque;
import org.cellrig.estimation.internal.voltage.Bin;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.model.Circuit;
import org.jspecify.annotations.Nullable;

/**
 * Tests a stream for what no cell of the model's type could do, at any SOC, age or resistance. A
 * filter cannot be left to notice that, since it will always find some state that fits best.
 */
final class CurveCheck {
  /** The share of the capacity over which the voltage's slope is judged. */
  private static final double STRETCH = 0.3;

  /**
   * A slope under this share of the model's flattest is another chemistry's, or a larger cell's.
   */
  private static final double TOO_FLAT = 0.6;

  /** On a plateau, a cell's own errors can make up this much of the rise. */
  private static final double SLACK_V = 0.04;

  // Two bins are under one load if their currents and temperatures agree this well.
  private static final double SAME_LOAD = 0.05;
  private static final double SAME_C = 4;

  /** No discharging cell is this far above its OCV when full, nor a charging one below empty. */
  private static final double BEYOND_V = 0.2;

  /** A verdict needs this many bins in a row, so that one wild voltage brings none. */
  private static final int BINS = 3;

  private static final double SPACING = 0.01;
  private static final int REMEMBERED = 40;

  private final double capacityAh;
  private final double fullV;
  private final double emptyV;
  private final double leastRiseV;
  private final Deque<Bin> earlier = new ArrayDeque<>();
  private int flatBins;
  private int beyondBins;

  /** The charge, as a share of the capacity, that must still move before flatness is forgotten. */
  private double flatFor;

  CurveCheck(CellModel model, double capacityAh) {
    this.capacityAh = capacityAh;
    fullV = ocvV(model, 1);
    emptyV = ocvV(model, -STRETCH / 10);
    double least = Double.POSITIVE_INFINITY;
    for (double soc = 0; soc + STRETCH <= 1; soc += 0.05) {
      least = Math.min(least, ocvV(model, soc + STRETCH) - ocvV(model, soc));
    }
    leastRiseV = least;
  }

  private static double ocvV(CellModel model, double soc) {
    Circuit circuit = new Circuit();
    model.evaluateOcv(soc, 1, Double.NaN, circuit);
    return circuit.ocvV;
  }

  void observe(Bin bin) {
    boolean above = bin.currentA() <= 0 && bin.voltageV() > fullV + BEYOND_V;
    boolean below =
        bin.currentA() >= 0 && bin.laggedA() >= 0 && bin.voltageV() < emptyV - 3 * BEYOND_V;
    beyondBins = above || below ? Math.min(2 * BINS, beyondBins + 1) : Math.max(0, beyondBins - 1);
    double step = earlier.isEmpty() ? SPACING : Math.abs(moved(earlier.getFirst(), bin));
    if (step < SPACING) {
      return;
    }
    flatFor -= step;
    for (Bin before : earlier) {
      double moved = moved(before, bin);
      if (Math.abs(moved) >= STRETCH && sameLoad(before, bin)) {
        double riseV = (bin.voltageV() - before.voltageV()) * STRETCH / moved;
        flatBins = riseV < Math.min(TOO_FLAT * leastRiseV, leastRiseV - SLACK_V) ? flatBins + 1 : 0;
        flatFor = flatBins >= BINS ? 1 : flatFor;
        break;
      }
    }
    earlier.addFirst(bin);
    if (earlier.size() > REMEMBERED) {
      earlier.removeLast();
    }
  }

  /** What is impossible about the stream, in words, or null. */
  @Nullable String fault() {
    if (beyondBins >= BINS) {
      return "it lies beyond the model's range from empty to full";
    }
    return flatFor > 0 ? "it is far flatter than any part of the model's curve" : null;
  }

  private double moved(Bin from, Bin to) {
    return (to.chargeAh() - from.chargeAh()) / capacityAh;
  }

  private static boolean sameLoad(Bin a, Bin b) {
    double slackA = SAME_LOAD * Math.abs(b.currentA());
    return Math.abs(a.currentA() - b.currentA()) <= slackA
        && Math.abs(a.slowA() - b.slowA()) <= 2 * slackA
        && !(Math.abs(a.temperatureC() - b.temperatureC()) > SAME_C);
  }
}
