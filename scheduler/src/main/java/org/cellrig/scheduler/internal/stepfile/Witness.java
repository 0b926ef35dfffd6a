package org.cellrig.scheduler.internal.stepfile;

import org.cellrig.drivers.internal.stepfile.StoredRecord;
import org.cellrig.scheduler.internal.chamber.ChamberView;
import org.cellrig.scheduler.internal.safety.Surroundings;

/**
 * What cellrig can add to a record that it fetches now. Of an old one it can add nothing.
 *
 * @param borrowsSensor whether the cell's temperature is another sensor's than the channel's own
 */
record Witness(double nowS, Surroundings around, boolean borrowsSensor) {
  double cellC(StoredRecord record, double timeS) {
    return !borrowsSensor ? record.temperatureC() : saw(timeS) ? around.temperatureC() : Double.NaN;
  }

  double chamberC(double timeS) {
    return saw(timeS) ? around.chamberC(nowS) : Double.NaN;
  }

  private boolean saw(double timeS) {
    return nowS - timeS <= ChamberView.STALE_S;
  }
}
