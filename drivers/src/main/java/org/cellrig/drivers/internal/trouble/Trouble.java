package org.cellrig.drivers.internal.trouble;

import java.util.Locale;

/** A fault of a simulated channel or chamber. It lasts until it is cleared or the program ends. */
public enum Trouble {
  /** A channel's cell heats towards 90 degC, with a time constant of four minutes. */
  OVER_TEMPERATURE,

  /** A channel or a chamber answers nothing, and goes on with its last set-point. */
  LOST_LINK,

  /** A chamber's heater sticks: the air goes 10 K above its set-point, and ignores a new one. */
  STUCK_CHAMBER,

  /** A lead comes off a channel's cell: no current flows, and the channel reads 0 V. */
  LOOSE_LEAD;

  /** Its name for users, such as {@code lost-link}. */
  public String label() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
