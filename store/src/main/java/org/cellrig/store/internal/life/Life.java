package org.cellrig.store.internal.life;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.cellrig.estimation.internal.cycles.CheckupRule;
import org.cellrig.store.files.DataFileException;
import org.jspecify.annotations.Nullable;

/** A cell's exports end to end, with rows, seconds and cycles that run on from file to file. */
public final class Life {
  /** A file whose own time goes on within this of the file before is the same test. */
  private static final double SAME_TEST_S = 900;

  /** So is one whose time starts anew, if the wall clock goes on within this. */
  private static final double SAME_TEST_BY_CLOCK_S = 60;

  /** A wall clock may go back an hour in autumn. */
  private static final double CLOCK_CHANGE_S = 3660;

  /**
   * A file's place in the life.
   *
   * @param offsetS what turns the file's time into seconds since the life began
   * @param timed false once a break of unknown length has come before it
   * @param joined whether it goes on from the file before without a break
   */
  public record Placed(
      Export export, long firstRow, double offsetS, boolean timed, boolean joined) {
    public long endRow() {
      return firstRow + export.rows();
    }
  }

  /** A step, on the life's axes. */
  record Step(
      long firstRow,
      int cycle,
      @Nullable Integer cyclerStep,
      double startS,
      double endS,
      double chargeAh,
      double endV,
      boolean gap) {
    double durationS() {
      return endS - startS;
    }

    boolean rests(double capacityAh) {
      return 3600 * Math.abs(chargeAh) <= CheckupRule.REST_C_RATE * capacityAh * durationS();
    }
  }

  private final List<Placed> files = new ArrayList<>();
  private final List<Step> steps = new ArrayList<>();

  /** Takes exports in the order of {@link #inOrder}. */
  public Life(List<Export> exports) {
    int cycleOffset = 0;
    int lastOwn = -1;
    for (Export export : exports) {
      Placed file =
          files.isEmpty()
              ? new Placed(export, 0, -export.firstS(), true, false)
              : after(files.get(files.size() - 1), export);
      files.add(file);
      for (Export.Step step : export.steps()) {
        boolean newTest = step.firstRow() == 0 && !file.joined();
        if (step.cycle() < lastOwn || (newTest && step.cycle() == lastOwn && lastOwn <= 1)) {
          cycleOffset += lastOwn + 1 - step.cycle();
        }
        lastOwn = step.cycle();
        steps.add(
            new Step(
                file.firstRow() + step.firstRow(),
                step.cycle() + cycleOffset,
                step.cyclerStep(),
                step.startS() + file.offsetS(),
                step.endS() + file.offsetS(),
                step.chargeAh(),
                step.endV(),
                step.gap()));
      }
    }
  }

  /** By their dates, or else by a test time that runs on through them, or else as they came. */
  public static List<Export> inOrder(List<Export> exports) {
    List<Export> sorted = new ArrayList<>(exports);
    sorted.sort(Comparator.comparingDouble(Export::firstS));
    if (exports.stream().allMatch(it -> it.startedAt() != null)) {
      sorted.sort(Comparator.comparing(it -> Objects.requireNonNull(it.startedAt())));
      return sorted;
    }
    boolean runsOn =
        IntStream.range(1, sorted.size())
            .allMatch(k -> sorted.get(k).firstS() >= sorted.get(k - 1).lastS());
    return runsOn ? sorted : exports;
  }

  private static Placed after(Placed before, Export next) {
    Export last = before.export();
    double ownBreakS = next.firstS() - last.lastS();
    double clockBreakS =
        last.startedAt() == null || next.startedAt() == null
            ? Double.NaN
            : Duration.between(last.startedAt(), next.startedAt()).toMillis() / 1e3
                - (last.lastS() - last.firstS());
    if (ownBreakS >= 0 && !(clockBreakS > ownBreakS + CLOCK_CHANGE_S)) {
      return new Placed(
          next, before.endRow(), before.offsetS(), before.timed(), ownBreakS <= SAME_TEST_S);
    }
    boolean undated = Double.isNaN(clockBreakS);
    if (undated ? next.firstS() > last.firstS() + SAME_TEST_S : clockBreakS < -CLOCK_CHANGE_S) {
      throw new DataFileException(
          next.name()
              + ": it begins before "
              + last.name()
              + " ends, so they are not one cell's life in turn. Leave one out, or export them again without the overlap");
    }
    double offsetS = before.offsetS() - ownBreakS + (clockBreakS > 0 ? clockBreakS : 0);
    return new Placed(
        next,
        before.endRow(),
        offsetS,
        before.timed() && !undated,
        Math.abs(clockBreakS) <= SAME_TEST_BY_CLOCK_S);
  }

  public List<Placed> files() {
    return files;
  }

  /** The file that holds a row. */
  public Placed fileAt(long row) {
    return files.stream().filter(file -> row < file.endRow()).findFirst().orElseThrow();
  }

  List<Step> steps() {
    return steps;
  }

  /** The first row of a step, or the number of rows if it is the one after the last. */
  long rowOf(int step) {
    return step < steps.size() ? steps.get(step).firstRow() : files.get(files.size() - 1).endRow();
  }

  /** The most charge that has moved one way without turning, which is about the capacity. */
  double largestSweepAh() {
    double largestAh = 0;
    double runAh = 0;
    for (Step step : steps) {
      boolean turns =
          step.chargeAh() * runAh < 0 && Math.abs(step.chargeAh()) > 0.01 * Math.abs(runAh);
      runAh = turns ? step.chargeAh() : runAh + step.chargeAh();
      largestAh = Math.max(largestAh, Math.abs(runAh));
    }
    return largestAh;
  }
}
