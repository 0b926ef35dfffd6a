package org.cellrig.schedules.internal.translation;

/** What a schedule format is known to be able to say. */
public enum Dialect {
  NEWARE("a Neware step file", 3, 253, 0.1, 8760),
  BIOLOGIC("a BioLogic Modulo Bat", 1, 998, 0.002, Double.POSITIVE_INFINITY),
  MACCOR("a Maccor procedure", 4, 998, 0.01, 3600),
  TABLE("a flat table", Integer.MAX_VALUE, 100_000, 0.001, Double.POSITIVE_INFINITY);

  /** Neware's limit. The others do not publish theirs. */
  static final long MOST_PASSES = 65_535;

  private final String noun;
  private final int loopLevels;
  private final int mostLines;
  private final double shortestS;
  private final double longestH;

  Dialect(String noun, int loopLevels, int mostLines, double shortestS, double longestH) {
    this.noun = noun;
    this.loopLevels = loopLevels;
    this.mostLines = mostLines;
    this.shortestS = shortestS;
    this.longestH = longestH;
  }

  /** What to call a file of this format in a sentence. */
  public String noun() {
    return noun;
  }

  /** The shortest step, and the shortest interval between records. */
  public double shortestS() {
    return shortestS;
  }

  /** The longest step. */
  public double longestS() {
    return 3600 * longestH;
  }

  int loopLevels() {
    return loopLevels;
  }

  /** How many numbered steps it holds, besides its end. */
  int mostLines() {
    return mostLines;
  }

  /** Whether a voltage or a current can end a rest or leave a loop. */
  boolean jumps() {
    return this != NEWARE;
  }
}
