package org.cellrig.scheduler.internal.live;

import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.ChargeCounter;
import org.cellrig.labconfig.CellType;

/**
 * SOC by counting charge from the last time that the cell was full or empty; NaN before that.
 *
 * <p>A strong current reaches a cut-off early, so it anchors the count only until a gentle one has.
 * The capacity is the last checkup's, until the count itself runs gently from one cut-off to the
 * other: a checkup's later tests then need not wait for its end to be on the right scale.
 */
final class CoulombCount {
  private static final double GENTLE_C_RATE = 0.15;

  /** How near a cut-off counts as at it, as a share of the voltage window. */
  private static final double NEAR = 0.004;

  // SOC is on the scale of the capacity near 25 degC.
  private static final double REFERENCE_C = 25;
  private static final double REFERENCE_BAND_C = 6;

  /** A span further than this share from the capacity known is taken for a faulty reading. */
  private static final double LARGEST_CHANGE = 0.3;

  private static final double TURNED = 0.05;

  private final CellType type;
  private ChargeCounter counter = new ChargeCounter();
  private double checkupAh = Double.NaN;
  private double capacityAh;
  private double soc = Double.NaN;
  private boolean firm;
  private double lastA;
  private boolean lastFull;
  private double sinceFullAh = Double.NaN;
  private double sinceEmptyAh = Double.NaN;

  CoulombCount(CellType type) {
    this.type = type;
    capacityAh = type.capacityAh();
  }

  /** All that carries over from one recording to the next. */
  String save() {
    return soc + " " + firm + " " + capacityAh + " " + checkupAh;
  }

  void restore(String saved) {
    String[] words = saved.split(" ", -1);
    soc = Double.parseDouble(words[0]);
    firm = Boolean.parseBoolean(words[1]);
    capacityAh = Double.parseDouble(words[2]);
    checkupAh = Double.parseDouble(words[3]);
  }

  /** The count runs on over a new time axis, given the capacity at the last checkup. */
  void startRecording(double lastCheckupAh) {
    if (lastCheckupAh != checkupAh) {
      checkupAh = lastCheckupAh;
      capacityAh = lastCheckupAh;
    }
    counter = new ChargeCounter();
    lastA = 0;
    forgetSpans();
  }

  /** Takes a sample, and returns the charge that it moved. */
  double accept(Sample sample) {
    double movedAh = counter.next(sample);
    double currentA = sample.currentA();
    soc += movedAh / capacityAh;
    sinceFullAh -= movedAh;
    sinceEmptyAh += movedAh;
    if (counter.missed() && Math.max(Math.abs(lastA), Math.abs(currentA)) > type.taperA() / 2) {
      soc = Double.NaN;
      firm = false;
      forgetSpans();
    }
    lastA = currentA;
    // A span is over once the cell has turned back. Later visits to that end would add only drift.
    if (lastFull && sinceFullAh > TURNED * capacityAh) {
      sinceEmptyAh = Double.NaN;
    } else if (!lastFull && sinceEmptyAh > TURNED * capacityAh) {
      sinceFullAh = Double.NaN;
    }
    double nearV = NEAR * (type.fullV() - type.emptyV());
    boolean full = sample.voltageV() >= type.fullV() - nearV && currentA > -type.taperA();
    boolean empty = sample.voltageV() <= type.emptyV() + nearV && currentA < type.taperA();
    boolean gentle =
        Math.abs(currentA) <= Math.max(1.05 * type.taperA(), GENTLE_C_RATE * type.capacityAh());
    // A voltage beyond the trip limits is a fault, such as a loose lead, and says nothing of SOC.
    boolean sound =
        sample.voltageV() >= type.trip().minVoltageV() - nearV
            && sample.voltageV() <= type.trip().maxVoltageV() + nearV;
    if (sound && (full || empty) && (gentle || !firm)) {
      soc = full ? 1 : 0;
      firm = gentle;
      if (gentle) {
        measureSpan(full, sample.knownTemperatureC());
      }
    }
    return movedAh;
  }

  private void measureSpan(boolean full, double temperatureC) {
    lastFull = full;
    double spanAh = full ? sinceEmptyAh : sinceFullAh;
    boolean offScale = Math.abs(temperatureC - REFERENCE_C) > REFERENCE_BAND_C;
    if (!offScale && Math.abs(spanAh / capacityAh - 1) <= LARGEST_CHANGE) {
      capacityAh = spanAh;
    }
    if (full) {
      sinceFullAh = 0;
    } else {
      sinceEmptyAh = 0;
    }
  }

  private void forgetSpans() {
    sinceFullAh = Double.NaN;
    sinceEmptyAh = Double.NaN;
  }

  double soc() {
    return soc;
  }
}
