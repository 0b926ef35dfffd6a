package org.cellrig.scheduler;

/** A temperature sensor that a channel can borrow. Any thread may read it. */
interface Thermometer {
  /** The temperature, or NaN if no reading is recent enough. */
  double temperatureAt(double nowS);
}
