package org.cellrig.scheduler.internal.chamber;

/** A temperature sensor that a channel can borrow. Any thread may read it. */
public interface Thermometer {
  /** The temperature, or NaN if no reading is recent enough. */
  double temperatureAt(double nowS);
}
