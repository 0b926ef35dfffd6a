package org.cellrig.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.cellrig.estimation.Sample;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SampleStorageTest {
  @TempDir Path dir;

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4, 5, 6})
  void anySamplesInAnyGroupingComeBackExactlyInJavaAndInSql(int seed) throws Exception {
    Random random = new Random(seed);
    long coarseness = seed % 2 == 0 ? 1 : 1000;
    List<Sample> samples = new ArrayList<>();
    for (int k = 0; k < 1500; k++) {
      samples.add(
          new Sample(
              (1_700_000_000_000_000L + k * 100_001L * coarseness) / 1e6,
              random.nextInt(5000) * coarseness / 1e6,
              random.nextLong(-900_000_000_000L, 900_000_000_000L) / coarseness * coarseness / 1e9,
              random.nextInt(4) == 0 || k < 300
                  ? Double.NaN
                  : random.nextInt(-40_000, 90_000) / 1e3,
              Double.NaN,
              k % 700 < 300 ? Double.NaN : -k / 1e9,
              random.nextInt(1, 50),
              random.nextInt(20) == 0));
    }
    Path file = dir.resolve("lab.db");
    try (Study study = Study.open(file, Study.Sync.RELAXED)) {
      study.commit(Studies.started(7, "A", null, 0));
    }
    for (int at = 0; at < samples.size(); ) {
      int end = Math.min(samples.size(), at + 1 + random.nextInt(random.nextBoolean() ? 9 : 700));
      try (Study study = Study.open(file, Study.Sync.RELAXED)) {
        study.commit(Studies.logged(7, at, samples.subList(at, end)));
      }
      at = end;
    }
    try (StudyReader reader = StudyReader.open(file)) {
      assertThat(reader.samples(7, 0, 9999)).isEqualTo(samples);
      assertThat(reader.samples(7, 255, 300)).isEqualTo(samples.subList(255, 555));
      assertThat(reader.samples(7).size()).isEqualTo(1500);
    }
    String sql =
        "SELECT time_s, voltage_v, current_a, temperature_c, chamber_c, counter_ah, step, after_gap"
            + " FROM samples WHERE cell = 'A'";
    assertThat(Studies.query(file, sql).stream().map(SampleStorageTest::sample))
        .containsExactlyElementsOf(samples);
  }

  private static Sample sample(List<Object> row) {
    double[] v =
        row.stream()
            .mapToDouble(x -> x == null ? Double.NaN : ((Number) x).doubleValue())
            .toArray();
    return new Sample(v[0], v[1], v[2], v[3], v[4], v[5], (int) v[6], v[7] == 1);
  }

  @Test
  void nanoampsAreKeptAndAnOverflowIsUnknown() {
    try (Study study = Study.open(dir.resolve("lab.db"));
        StudyReader reader = study.reader()) {
      study.commit(Studies.started(1, "coin", null, 0));
      study.commit(
          Studies.logged(1, 0, List.of(Sample.of(0, 3, 4.74e-8), Sample.of(1, 3, 9.9e37))));
      assertThat(reader.samples(1, 0, 2))
          .containsExactly(Sample.of(0, 3, 4.7e-8), Sample.of(1, 3, Double.NaN));
    }
  }

  @Test
  void aHoleOrARepeatInSeqFailsTheWholeCommit() {
    List<Sample> samples = IntStream.range(0, 300).mapToObj(k -> Sample.of(k, 3, 1)).toList();
    try (Study study = Study.open(dir.resolve("lab.db"));
        StudyReader reader = study.reader()) {
      study.commit(Studies.started(1, "A", null, 0));
      for (int wrong : new int[] {299, 301}) {
        List<Entry> entries = Studies.logged(1, 0, samples);
        entries.add(new Entry.StateSaved("A", "far"));
        entries.add(new Entry.SampleLogged(1, wrong, samples.get(0)));
        assertThatThrownBy(() -> study.commit(entries)).hasMessageContaining("is at seq 300");
      }
      assertThat(study.savedStates()).isEmpty();
      study.commit(Studies.logged(1, 0, samples));
      assertThat(reader.samples(1, 0, 999)).isEqualTo(samples);
    }
  }

  @Test
  void sixNoisyCellsWithEveryColumnTakeAtMost35BytesASample() throws Exception {
    Path file = dir.resolve("lab.db");
    Random noise = new Random(1);
    int each = 30_000;
    try (Study study = Study.open(file, Study.Sync.RELAXED)) {
      List<Entry> entries = new ArrayList<>();
      IntStream.rangeClosed(1, 6)
          .forEach(r -> entries.addAll(Studies.started(r, "C" + r, null, 0)));
      for (int k = 0; k < each; k++) {
        for (int r = 1; r <= 6; r++) {
          double swing = Math.sin(k / 1146.0);
          Sample sample =
              new Sample(
                  k,
                  3.6 + 0.5 * swing + 1.5e-4 * noise.nextGaussian(),
                  Math.copySign(5, Math.cos(k / 1146.0)) + 1e-4 * noise.nextGaussian(),
                  42 + swing + 0.02 * noise.nextGaussian(),
                  40 + 0.02 * noise.nextGaussian(),
                  2.5 * swing,
                  1 + k / 3600,
                  false);
          entries.add(new Entry.SampleLogged(r, k, sample));
        }
        if (k % 1000 == 999) {
          study.commit(entries);
          entries.clear();
        }
      }
    }
    assertThat(Files.size(file) / (6.0 * each)).isLessThanOrEqualTo(35);
  }
}
