package org.cellrig.benchmarks;

import java.util.Locale;

/** One line of the table. */
record Row(String what, String ours, String peer, String target, String verdict) {
  static final String NOT_RUN = "not run";

  Row(String what, String ours, String peer, String target, boolean met) {
    this(what, ours, peer, target, met ? "met" : "missed");
  }

  @SuppressWarnings("AnnotateFormatMethod")
  static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }

  String markdown() {
    return "| " + String.join(" | ", what, ours, peer, target, verdict) + " |";
  }
}
