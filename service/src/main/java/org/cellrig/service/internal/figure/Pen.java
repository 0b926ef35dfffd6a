package org.cellrig.service.internal.figure;

import java.util.List;
import java.util.Locale;

/**
 * A colour and a dash pattern. Both palettes stay distinct for colour-blind readers and in grey.
 */
public record Pen(String colour, String dashes) {
  public static final Pen BLACK = new Pen("#1a1a1a", "");
  public static final Pen GREY = new Pen("#a3a9b0", "");

  static final Pen SHADE = new Pen("#009e73", "");

  /** Okabe and Ito's palette, less the yellow, which is faint on paper. */
  private static final List<String> DISTINCT =
      List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#555555");

  private static final List<String> DASHES = List.of("", "7 3", "2 3", "9 3 2 3");

  public static final int DISTINCT_COUNT = DISTINCT.size();

  /** Viridis, short of its yellow end. */
  private static final int[] RAMP = {0x440154, 0x3e4989, 0x26828e, 0x35b779, 0xb5de2b};

  /** The first 28 all differ, since the colours and the dashes repeat at different rates. */
  public static Pen number(int index) {
    return new Pen(DISTINCT.get(index % DISTINCT_COUNT), DASHES.get(index % DASHES.size()));
  }

  /** Dark for a new cell, and light for the most aged one. */
  public static Pen forSoh(double soh, double highestSoh, double lowestSoh) {
    return onRamp((highestSoh - soh) / Math.max(highestSoh - lowestSoh, 0.01));
  }

  /** One of so many ages, as far apart in colour as they can be however close their SOHs are. */
  public static Pen forAge(int index, int ages) {
    return onRamp(index / Math.max(1.0, ages - 1));
  }

  private static Pen onRamp(double share) {
    double aged = Math.max(0, Math.min(1, share));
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

  public Pen solid() {
    return new Pen(colour, "");
  }
}
