package org.cellrig.estimation.fit;

/** What a model's OCV rests on, from the best to the worst. */
public enum OcvSource {
  /** Rests across the SOC range. */
  RESTS("rested voltages"),
  /** A slow charge or discharge. */
  SLOW("a low-current test"),
  /** The curve between an ordinary charge and discharge, with an effective resistance. */
  PSEUDO("ordinary cycles (pseudo-OCV)");

  private final String words;

  OcvSource(String words) {
    this.words = words;
  }

  public String words() {
    return words;
  }
}
