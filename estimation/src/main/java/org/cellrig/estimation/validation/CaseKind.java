package org.cellrig.estimation.validation;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.List;
import java.util.Locale;

/** The situations in which an estimator is scored. */
public enum CaseKind {
  /** About half of a full charge or discharge, from a drawn start; scored at its last sample. */
  WINDOW("Cold-start windows"),
  /** The upper part of an incremental capacity test's charge; scored at the end of a rest. */
  REST("Rests in incremental capacity tests"),
  /** A drive cycle from 85 % SOC; scored at every sample after its first ten minutes. */
  DRIVE("Drive cycles"),
  /** A charge from about half full, as most cells get; scored at its last sample. */
  TOP_UP("Top-ups from half charge"),
  /** A short stretch from any part of a full charge or discharge; scored at its last sample. */
  ANYWHERE("Short windows anywhere");

  /** The order in which results are shown. */
  static final List<CaseKind> MOST_GENERAL_FIRST = List.of(WINDOW, TOP_UP, ANYWHERE, REST, DRIVE);

  private final String title;

  CaseKind(String title) {
    this.title = title;
  }

  /** Its name in JSON and in tables. */
  @JsonValue
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public String title() {
    return title;
  }
}
