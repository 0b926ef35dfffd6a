package org.cellrig.store.internal.split;

import java.util.LinkedHashSet;
import java.util.Locale;
import java.util.Set;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Sweep;
import org.cellrig.estimation.signal.Trace;
import org.jspecify.annotations.Nullable;

/**
 * A checkup within a cell's life. Unknown numbers are NaN.
 *
 * @param days since the first
 * @param tests what it holds, in words
 */
public record FoundCheckup(
    int checkup,
    @Nullable Integer cycle,
    double days,
    double capacityAh,
    double soh,
    String tests) {
  static FoundCheckup of(Assessment checkup, @Nullable Integer cycle, double days) {
    Set<String> tests = new LinkedHashSet<>();
    int pulses = 0;
    for (Trace trace : checkup.findings().traces()) {
      trace.sweeps().forEach(sweep -> tests.add(describe(sweep, checkup.newCapacityAh())));
      pulses += trace.pulses().size();
    }
    if (pulses > 0) {
      tests.add(pulses + (pulses == 1 ? " pulse" : " pulses"));
    }
    return new FoundCheckup(
        checkup.findings().number(),
        cycle,
        days,
        checkup.capacityAh(),
        checkup.soh(),
        String.join(", ", tests));
  }

  private static String describe(Sweep sweep, double capacityAh) {
    String rate =
        Double.isNaN(capacityAh)
            ? String.format(Locale.ROOT, "%.3g A ", sweep.currentA())
            : String.format(Locale.ROOT, "%.2fC ", sweep.currentA() / capacityAh);
    String direction = sweep.charging() ? "charge" : "discharge";
    return switch (sweep.kind()) {
      case CONTINUOUS -> rate + direction;
      case INCREMENTAL -> rate + "incremental " + direction;
      case PULSED -> rate + "pulsed " + direction;
      case DYNAMIC -> "drive cycle";
    };
  }
}
