package org.cellrig.scheduler.live;

import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.ChargeCounter;
import org.cellrig.labconfig.CellType;

/**
 * SOC by counting charge from the last time that the cell was full or empty; NaN before that.
 *
 * <p>A strong current reaches a cut-off early, so it anchors the count only until a gentle one has.
 */
final class CoulombCount {
  private static final double GENTLE_C_RATE = 0.15;

  /** How near a cut-off counts as at it, as a share of the voltage window. */
  private static final double NEAR = 0.004;

  private final CellType type;
  private ChargeCounter counter = new ChargeCounter();
  private double capacityAh;
  private double soc = Double.NaN;
  private boolean firm;
  private double lastA;

  CoulombCount(CellType type) {
    this.type = type;
    capacityAh = type.capacityAh();
  }

  void restore(double savedSoc, boolean savedFirm) {
    soc = savedSoc;
    firm = savedFirm;
  }

  /** The count runs on, over a new time axis and with the capacity last measured. */
  void startRecording(double measuredAh) {
    counter = new ChargeCounter();
    capacityAh = measuredAh;
    lastA = 0;
  }

  /** Takes a sample, and returns the charge that it moved. */
  double accept(Sample sample) {
    double movedAh = counter.next(sample);
    double currentA = sample.currentA();
    soc += movedAh / capacityAh;
    if (counter.missed() && Math.max(Math.abs(lastA), Math.abs(currentA)) > type.taperA() / 2) {
      restore(Double.NaN, false);
    }
    lastA = currentA;
    double nearV = NEAR * (type.fullV() - type.emptyV());
    boolean full = sample.voltageV() >= type.fullV() - nearV && currentA > -type.taperA();
    boolean empty = sample.voltageV() <= type.emptyV() + nearV && currentA < type.taperA();
    boolean gentle =
        Math.abs(currentA) <= Math.max(1.05 * type.taperA(), GENTLE_C_RATE * type.capacityAh());
    if ((full || empty) && (gentle || !firm)) {
      restore(full ? 1 : 0, gentle);
    }
    return movedAh;
  }

  double soc() {
    return soc;
  }

  /** Whether the count runs from a cut-off that was reached gently. */
  boolean firm() {
    return firm;
  }
}
