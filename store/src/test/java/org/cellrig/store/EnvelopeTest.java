package org.cellrig.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.cellrig.estimation.Estimate;
import org.cellrig.estimation.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EnvelopeTest {
  @TempDir Path dir;

  @Test
  void anySpanHasTheExtremesOfItsOwnSamplesAndEstimates() {
    Random random = new Random(3);
    int each = 4000;
    double[] volts =
        random.ints(2 * each, 3_000_000, 4_000_000).mapToDouble(v -> v / 1e6).toArray();
    try (Study study = Study.open(dir.resolve("lab.db"), Study.Sync.RELAXED);
        StudyReader reader = study.reader()) {
      study.commit(Studies.started(1, "A", null, 0));
      study.commit(Studies.started(2, "A", null, each));
      List<Entry> entries = new ArrayList<>();
      for (int k = 0; k < volts.length; k++) {
        int seq = k % each;
        entries.add(new Entry.SampleLogged(1 + k / each, seq, Sample.of(seq, volts[k], -1)));
        Estimate estimate = Estimate.ofSoc(volts[k], 0.5);
        entries.add(new Entry.Estimated(1 + k / each, seq, seq, "ekf", 1, estimate, 3));
        if (k % 100 == 99) {
          study.commit(entries);
          entries.clear();
        }
      }
      for (int trial = 0; trial < 40; trial++) {
        int from = random.nextInt(volts.length);
        int to = random.nextInt(from, volts.length);
        int slices = 1 + random.nextInt(30);
        var truth = IntStream.rangeClosed(from, to).mapToDouble(k -> volts[k]).summaryStatistics();
        Envelope signals = reader.signalEnvelope("A", from, to, slices);
        assertThat(signals.startS()).isSorted().startsWith(from).hasSizeLessThanOrEqualTo(slices);
        assertThat(signals.endS()).endsWith(to);
        assertExtremes(signals, "voltage_v", truth.getMin(), truth.getMax());
        assertThat(Arrays.stream(signals.series().get("temperature_c").low()))
            .allMatch(t -> t.isNaN());
        Envelope estimates = reader.estimateEnvelope("A", "ekf", from, to, slices);
        assertExtremes(estimates, "soc_band", truth.getMin() - 1, truth.getMax() + 1);
        assertExtremes(estimates, "soc_error", truth.getMin() - 3, truth.getMax() - 3);
      }
      assertThat(reader.signalEnvelope("A", 3990, 4009, 500).series().get("voltage_v").high())
          .isEqualTo(Arrays.copyOfRange(volts, 3990, 4010));
      double ever = Double.POSITIVE_INFINITY;
      assertThat(reader.signalEnvelope("A", -ever, ever, 50).startS()).hasSize(50);
      assertThat(reader.signalEnvelope("nobody", -ever, ever, 50).startS()).isEmpty();
    }
  }

  private static void assertExtremes(Envelope envelope, String name, double low, double high) {
    assertThat(Arrays.stream(envelope.series().get(name).low()).min()).hasValue(low);
    assertThat(Arrays.stream(envelope.series().get(name).high()).max()).hasValue(high);
  }
}
