package org.cellrig.estimation.signal;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.internal.recognition.Stretch;

/**
 * All that later stages need of one checkup, so that its samples are read once. It depends on no
 * other checkup: what counts as full and empty is left to {@link Assessment}.
 *
 * @param format the {@link #VERSION} that made it
 */
public record Findings(int format, String cell, int number, List<Trace> traces) {
  /** Rises whenever the analysis changes, so that stored findings are made again. */
  public static final int VERSION = 3;

  public Findings {
    traces = List.copyOf(traces);
  }

  /** Recognises what the recordings hold from their signal. */
  public static Findings of(Checkup checkup) {
    List<Stretch> stretches = new ArrayList<>();
    for (int index = 0; index < checkup.recordings().size(); index++) {
      stretches.addAll(Stretch.split(index, checkup.recordings().get(index)));
    }
    double scaleAh = stretches.stream().mapToDouble(Stretch::chargeRangeAh).max().orElse(0);
    List<Trace> traces = stretches.stream().map(stretch -> Trace.of(stretch, scaleAh)).toList();
    return new Findings(VERSION, checkup.cell(), checkup.number(), traces);
  }

  /** Reads what {@link #toJson} wrote under the same {@link #VERSION}. */
  public static Findings fromJson(String text) {
    return Json.read(text, Findings.class, VERSION, "checkup analysis");
  }

  public String toJson() {
    return Json.write(this);
  }

  /** These findings less one recording's. The others keep their indices. */
  public Findings without(int recording) {
    return new Findings(
        format, cell, number, traces.stream().filter(t -> t.recording() != recording).toList());
  }
}
