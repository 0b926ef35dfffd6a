package org.cellrig.drivers.internal.trouble;

import java.util.Set;

/**
 * What the channels and chambers of a simulated bench implement, and real ones do not. Safe to use
 * from any thread while the bench runs.
 */
public interface Troubled {
  /** The troubles that can befall it. */
  Set<Trouble> possibleTroubles();

  /** The troubles that it has now. */
  Set<Trouble> troubles();

  /**
   * Causes or clears a trouble, from the clock's present time on.
   *
   * @throws IllegalArgumentException if that trouble cannot befall it
   */
  void setTrouble(Trouble trouble, boolean present);
}
