package org.cellrig.app.report;

import java.util.List;
import java.util.Locale;

/**
 * A colour and a dash pattern. Both palettes stay distinct for colour-blind readers and in grey.
 */
record Pen(String colour, String dashes) {
  static final Pen BLACK = new Pen("#1a1a1a", "");
  static final Pen GREY = new Pen("#a3a9b0", "");

  /** Okabe and Ito's palette, less the yellow, which is faint on paper. */
  private static final List<Pen> DISTINCT =
      List.of(
          new Pen("#0072b2", ""),
          new Pen("#d55e00", "7 3"),
          new Pen("#009e73", "2 3"),
          new Pen("#cc79a7", "9 3 2 3"),
          new Pen("#e69f00", ""),
          new Pen("#56b4e9", "7 3"),
          new Pen("#555555", "2 3"));

  static final int DISTINCT_COUNT = DISTINCT.size();

  /** Viridis, short of its yellow end. */
  private static final int[] RAMP = {0x440154, 0x3e4989, 0x26828e, 0x35b779, 0xb5de2b};

  static Pen number(int index) {
    return DISTINCT.get(index % DISTINCT_COUNT);
  }

  /** Dark for a new cell, and light for the most aged one. */
  static Pen forSoh(double soh, double lowestSoh) {
    double aged = Math.max(0, Math.min(1, (1 - soh) / Math.max(1 - lowestSoh, 0.01)));
    double place = aged * (RAMP.length - 1);
    int below = Math.min((int) place, RAMP.length - 2);
    int colour = 0;
    for (int shift = 0; shift <= 16; shift += 8) {
      int from = (RAMP[below] >> shift) & 0xff;
      int to = (RAMP[below + 1] >> shift) & 0xff;
      colour |= (int) Math.round(from + (place - below) * (to - from)) << shift;
    }
    return new Pen(String.format(Locale.ROOT, "#%06x", colour), "");
  }

  Pen solid() {
    return new Pen(colour, "");
  }
}
