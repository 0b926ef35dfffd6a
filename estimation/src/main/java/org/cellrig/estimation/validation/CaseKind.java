package org.cellrig.estimation.validation;

import com.fasterxml.jackson.annotation.JsonValue;
import java.util.Locale;

/** The situations in which an estimator is scored. */
public enum CaseKind {
  /** About half of a full charge or discharge, from a drawn start; scored at its last sample. */
  WINDOW("Cold-start windows"),
  /** The upper part of an incremental capacity test's charge; scored at the end of a rest. */
  REST("Rests in incremental capacity tests"),
  /** A drive cycle from 85 % SOC; scored at every sample after its first ten minutes. */
  DRIVE("Drive cycles");

  private final String title;

  CaseKind(String title) {
    this.title = title;
  }

  @JsonValue
  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String title() {
    return title;
  }
}
