package org.cellrig.store.internal.life;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CheckupFinderTest {
  /** Steps with no pattern at all: of any size, length and cycle number, and some of none. */
  private static Export anyExport(Random random) {
    List<Export.Step> steps = new ArrayList<>();
    double timeS = 0;
    int rows = 0;
    for (int k = random.nextInt(120); k >= 0; k--) {
      double durationS = random.nextInt(8) == 0 ? 0 : Math.pow(10, 6 * random.nextDouble());
      double chargeAh =
          random.nextInt(3) == 0
              ? 0
              : random.nextGaussian() * Math.pow(10, -3 * random.nextDouble());
      steps.add(
          new Export.Step(
              rows,
              random.nextInt(9),
              random.nextInt(5),
              timeS,
              timeS + durationS,
              chargeAh,
              3 + random.nextDouble(),
              random.nextInt(20) == 0));
      timeS += durationS;
      rows += 1 + random.nextInt(9);
    }
    return new Export("any", "", null, rows, 0, timeS, steps);
  }

  @Test
  void whateverTheStepsEachRowIsInOneSpanAndCheckupsCountUp() {
    Random random = new Random(1);
    int checkups = 0;
    for (int trial = 0; trial < 1000; trial++) {
      List<Export> exports =
          Stream.generate(() -> anyExport(random)).limit(1 + random.nextInt(3)).toList();
      List<SplitOptions.Range> named =
          trial % 4 == 0 ? List.of(new SplitOptions.Range(2, 3)) : List.of();
      SplitOptions options =
          new SplitOptions(List.of(), named, OptionalInt.empty(), trial % 3 == 0 ? 2 : Double.NaN);
      long row = 0;
      int last = -1;
      for (Span span : CheckupFinder.split(new Life(exports), options)) {
        assertThat(span.firstRow()).isEqualTo(row).isLessThan(span.endRow());
        row = span.endRow();
        if (span.checkup() != null) {
          assertThat(span.checkup()).isBetween(Math.max(0, last), last + 1);
          last = span.checkup();
        }
      }
      assertThat(row).isEqualTo(exports.stream().mapToLong(Export::rows).sum());
      checkups += last + 1;
    }
    assertThat(checkups).isGreaterThan(1000);
  }
}
