package org.cellrig.store.internal.imports;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import org.cellrig.estimation.Sample;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredStep;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.internal.entries.Transaction;
import org.cellrig.store.internal.samples.SampleReader;
import org.jspecify.annotations.Nullable;

/** Copies stretches of a file's rows, with their steps, onto the ends of recordings. */
public final class RowCopier implements Consumer<Sample> {
  private static final int PROGRESS_ROWS = 1 << 14;

  /**
   * Rows of the file, and where they go.
   *
   * @param shiftS what turns the file's time into the recording's
   */
  public record Stretch(long recording, int firstRow, int endRow, double shiftS) {}

  /** How the file's numbers turn into those of a stretch's recording. */
  private static final class Target {
    final Stretch stretch;
    long seqShift;
    int stepShift;
    double counterShiftAh;
    int firstStep;
    int lastStep;

    Target(Stretch stretch) {
      this.stretch = stretch;
    }
  }

  private final Transaction writes;
  private final List<Target> targets;
  private final DoubleConsumer progress;
  private final double rows;
  private int at;
  private int row;
  private @Nullable Sample before;

  private RowCopier(
      Transaction writes, List<Stretch> stretches, int rows, DoubleConsumer progress) {
    this.writes = writes;
    this.targets = stretches.stream().map(Target::new).toList();
    this.rows = rows;
    this.progress = progress;
  }

  /**
   * Copies stretches that are in the order of their rows.
   *
   * @param onStep sees every step of the file
   */
  public static void copy(
      Transaction writes,
      CyclerFile file,
      List<Stretch> stretches,
      Consumer<CyclerFile.Step> onStep,
      DoubleConsumer progress) {
    RowCopier copier = new RowCopier(writes, stretches, file.summary().rows(), progress);
    writes.database().overlapping(() -> file.forEach(copier));
    copier.at = 0;
    file.forEachStep(onStep.andThen(copier::copyStep));
  }

  @Override
  public void accept(Sample sample) {
    if (at < targets.size() && row >= targets.get(at).stretch.firstRow()) {
      Target target = targets.get(at);
      Stretch stretch = target.stretch;
      if (row == stretch.firstRow()) {
        begin(target, sample);
      }
      writes.append(
          stretch.recording(),
          shifted(sample, stretch.shiftS(), target.counterShiftAh, target.stepShift));
      if (sample.afterGap() && before != null) {
        writes.write(
            new Entry.Gap(
                stretch.recording(),
                before.timeS() + stretch.shiftS(),
                sample.timeS() + stretch.shiftS(),
                "not in the file"));
      }
      target.lastStep = sample.step();
      at += row + 1 == stretch.endRow() ? 1 : 0;
    }
    before = sample;
    if (++row % PROGRESS_ROWS == 0) {
      progress.accept(row / rows);
    }
  }

  private void begin(Target target, Sample first) {
    writes.flush();
    long recording = target.stretch.recording();
    long stored = writes.database().number("SELECT samples FROM recording WHERE id = ?", recording);
    target.seqShift = stored - row;
    target.firstStep = first.step();
    target.stepShift = 1 - first.step();
    if (stored == 0) {
      return;
    }
    Sample last = SampleReader.read(writes.database(), recording, stored - 1, 1).get(0);
    if (before == null) {
      target.stepShift += last.step();
      target.counterShiftAh = counterShiftAh(last, first, target.stretch.shiftS());
    } else {
      // The last stored sample is the row before, whose step may have grown.
      target.firstStep = before.step();
      target.stepShift = last.step() - before.step();
      double shiftAh = last.counterAh() - before.counterAh();
      target.counterShiftAh = Math.abs(shiftAh) > 1e-9 ? shiftAh : 0;
    }
  }

  /** What makes the counter of a file run on from the last sample of the file before. */
  public static double counterShiftAh(Sample last, Sample first, double shiftS) {
    double shiftAh =
        last.counterAh()
            + first.currentA() * (first.timeS() + shiftS - last.timeS()) / 3600
            - first.counterAh();
    return Double.isNaN(shiftAh) ? 0 : shiftAh;
  }

  public static Sample shifted(Sample s, double shiftS, double counterShiftAh, int stepShift) {
    return shiftS == 0 && counterShiftAh == 0 && stepShift == 0
        ? s
        : new Sample(
            s.timeS() + shiftS,
            s.voltageV(),
            s.currentA(),
            s.temperatureC(),
            s.chamberC(),
            s.counterAh() + counterShiftAh,
            s.step() + stepShift,
            s.afterGap());
  }

  private void copyStep(CyclerFile.Step step) {
    while (at < targets.size() && step.number() > targets.get(at).lastStep) {
      at++;
    }
    if (at < targets.size() && step.number() >= targets.get(at).firstStep) {
      Target target = targets.get(at);
      double shiftS = target.stretch.shiftS();
      writes.addStep(
          new StoredStep(
              target.stretch.recording(),
              step.number() + target.stepShift,
              step.cycle(),
              step.cyclerStep(),
              step.instruction(),
              step.startS() + shiftS,
              step.endS() + shiftS,
              step.firstRow() + target.seqShift,
              step.chargeAh(),
              step.endReason()));
    }
  }
}
