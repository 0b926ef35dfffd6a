package org.cellrig.store;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is known of a recording, without its samples. Unknown numbers are NaN.
 *
 * @param checkup null for aging, and for a file that was imported without one
 * @param benchTimeS the bench time of its time zero; unknown for an import
 * @param spoiled why it is kept out of fits, if it is
 * @param samples how many it has so far
 * @param firstS the time of its first sample
 * @param lastS the time of its last
 * @param source the file that it was imported from, if any
 */
public record StoredRecording(
    long id,
    String cell,
    String name,
    @Nullable Integer checkup,
    double temperatureC,
    double benchTimeS,
    boolean ended,
    @Nullable String spoiled,
    long samples,
    double firstS,
    double lastS,
    @Nullable Source source) {
  /** An imported file: the hash of its content, and what reading it showed. */
  public record Source(
      String hash, String format, @Nullable Instant startedAt, List<String> warnings) {}

  /** A recording on its cell's time axis, where a sample lies at {@code offsetS + timeS}. */
  public record Placed(StoredRecording recording, double offsetS) {
    public double startS() {
      return offsetS + recording.firstS();
    }

    public double endS() {
      return offsetS + recording.lastS();
    }
  }
}
