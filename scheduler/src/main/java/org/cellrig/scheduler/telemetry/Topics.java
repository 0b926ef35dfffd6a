package org.cellrig.scheduler.telemetry;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** The topics of one study on one bench. Every payload names both. */
record Topics(String bench, String study) {
  static final String ALL = "cellrig/#";

  // Of a cell. An event that concerns no one cell is the bench's.
  static final String SAMPLES = "samples";
  static final String ESTIMATE = "estimate";
  static final String STATE = "state";
  static final String EVENT = "event";

  // Of the bench. Only a collector sends on the last.
  static final String STATUS = "status";
  static final String LOG = "log";
  static final String POSITION = "position";
  static final String COLLECTED = "collected";

  /** What goes to the broker. */
  record Message(String topic, byte[] payload, boolean retained) {}

  private record Payload(String bench, String study, @JsonUnwrapped Object body) {}

  String topic(@Nullable String cell, String leaf) {
    return "cellrig/" + escape(bench) + (cell == null ? "" : "/" + escape(cell)) + "/" + leaf;
  }

  Message message(@Nullable String cell, String leaf, Object body) {
    boolean retained = leaf.equals(STATE) || leaf.equals(STATUS) || leaf.equals(POSITION);
    return new Message(topic(cell, leaf), Json.write(new Payload(bench, study, body)), retained);
  }

  /** Percent-encodes, as in a URL, what MQTT gives a meaning to or does not allow. */
  static String escape(String name) {
    StringBuilder level = new StringBuilder();
    for (int c : name.codePoints().toArray()) {
      boolean printable =
          (c >= ' ' && c <= '~') || (Character.isBmpCodePoint(c) && Character.isLetter(c));
      if (printable && "/+#%".indexOf(c) < 0) {
        level.appendCodePoint(c);
      } else {
        byte[] bytes = Character.toString(c).getBytes(StandardCharsets.UTF_8);
        level.append(HexFormat.of().withPrefix("%").withUpperCase().formatHex(bytes));
      }
    }
    return level.toString();
  }
}
