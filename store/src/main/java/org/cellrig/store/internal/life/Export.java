package org.cellrig.store.internal.life;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.Summary;
import org.jspecify.annotations.Nullable;

/**
 * The outline of one exported file: enough to place it in its cell's life and find the checkups.
 *
 * @param hash its {@link CyclerFile#fingerprint}
 * @param firstS the time of its first row, on its own axis
 */
public record Export(
    String name,
    String hash,
    @Nullable Instant startedAt,
    int rows,
    double firstS,
    double lastS,
    List<Step> steps) {
  /**
   * A step of the file.
   *
   * @param gap whether any of it went unobserved
   */
  public record Step(
      int firstRow,
      int cycle,
      @Nullable Integer cyclerStep,
      double startS,
      double endS,
      double chargeAh,
      double endV,
      boolean gap) {}

  public static Export of(String name, CyclerFile file) {
    List<CyclerFile.Step> plain = new ArrayList<>();
    file.forEachStep(plain::add);
    double[] endV = new double[plain.size()];
    boolean[] gap = new boolean[plain.size()];
    double[] spanS = {Double.NaN, Double.NaN};
    file.forEach(
        sample -> {
          endV[sample.step() - 1] = sample.voltageV();
          gap[sample.step() - 1] |= sample.afterGap();
          spanS[0] = Double.isNaN(spanS[0]) ? sample.timeS() : spanS[0];
          spanS[1] = sample.timeS();
        });
    List<Step> steps =
        plain.stream()
            .map(
                s ->
                    new Step(
                        s.firstRow(),
                        s.cycle(),
                        s.cyclerStep(),
                        s.startS(),
                        s.endS(),
                        s.chargeAh(),
                        endV[s.number() - 1],
                        gap[s.number() - 1]))
            .toList();
    Summary summary = file.summary();
    return new Export(
        name, file.fingerprint(), summary.startedAt(), summary.rows(), spanS[0], spanS[1], steps);
  }

  /**
   * Whether a shorter export of the same test was read as this one was. The sign of the current and
   * the steps are judged from a whole file, and so can come out otherwise when it grows.
   */
  public boolean agreesWith(List<Step> shorter) {
    int count = shorter.size();
    return count <= steps.size()
        && IntStream.range(0, count)
            .allMatch(
                k -> {
                  Step now = steps.get(k);
                  Step then = shorter.get(k);
                  return now.firstRow() == then.firstRow()
                      && now.cycle() == then.cycle()
                      && (k == count - 1
                          ? now.chargeAh() * then.chargeAh() >= 0
                          : Math.abs(now.chargeAh() - then.chargeAh()) < 1e-9);
                });
  }
}
