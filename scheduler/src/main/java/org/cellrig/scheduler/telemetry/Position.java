package org.cellrig.scheduler.telemetry;

import java.util.Map;
import java.util.TreeMap;

/**
 * How much of a study has been sent, or has arrived. A cell's sample mark moves to a new recording
 * with the log entry that starts it, so no sample goes before its recording is known.
 *
 * @param log the number of log entries
 * @param samples by cell, the next sample
 * @param estimates by cell, the sample after the last that had estimates
 */
record Position(long log, Map<String, Mark> samples, Map<String, Mark> estimates) {
  /** A place among one cell's samples. */
  record Mark(long recording, long seq) {
    static final Mark START = new Mark(0, 0);

    boolean isBefore(Mark other) {
      return recording < other.recording || (recording == other.recording && seq < other.seq);
    }
  }

  static final Position START = new Position(0, Map.of(), Map.of());

  Position {
    samples = new TreeMap<>(samples);
    estimates = new TreeMap<>(estimates);
  }

  boolean lacksAnyOf(Position other) {
    return log < other.log || lacks(samples, other.samples) || lacks(estimates, other.estimates);
  }

  private static boolean lacks(Map<String, Mark> own, Map<String, Mark> other) {
    return other.entrySet().stream()
        .anyMatch(it -> own.getOrDefault(it.getKey(), Mark.START).isBefore(it.getValue()));
  }
}
