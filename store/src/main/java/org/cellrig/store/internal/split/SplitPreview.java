package org.cellrig.store.internal.split;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.cellrig.estimation.Sample;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Checkup;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.estimation.signal.Recording;
import org.cellrig.estimation.signal.Samples;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.internal.checkups.CheckupAnalysis;
import org.cellrig.store.internal.imports.RowCopier;
import org.cellrig.store.internal.life.CheckupFinder;
import org.cellrig.store.internal.life.Export;
import org.cellrig.store.internal.life.Life;
import org.cellrig.store.internal.life.LifeHint;
import org.cellrig.store.internal.life.Span;
import org.cellrig.store.internal.life.SplitOptions;
import org.cellrig.store.internal.samples.SampleThinner;
import org.jspecify.annotations.Nullable;

/** Finds and measures the checkups that a split import would, and stores nothing. */
public final class SplitPreview {
  /** The samples of one span of a checkup, as they would be stored. */
  private static final class Gathered {
    final SampleThinner thinner;
    final Samples.Builder all = new Samples.Builder();
    final boolean thinned;
    @Nullable Sample last;
    double counterShiftAh;
    int stepShift;

    Gathered(long checkupRows) {
      thinned = CheckupAnalysis.isThinned(checkupRows);
      thinner = CheckupAnalysis.thinner(checkupRows);
    }

    void add(Sample sample, boolean firstOfFile, double shiftS) {
      if (last != null && firstOfFile) {
        counterShiftAh = RowCopier.counterShiftAh(last, sample, shiftS);
        stepShift = last.step();
      }
      Sample next = RowCopier.shifted(sample, shiftS, counterShiftAh, stepShift);
      last = next;
      if (thinned) {
        thinner.accept(next);
      } else {
        all.add(next);
      }
    }

    Recording recording() {
      return new Recording("", Double.NaN, thinned ? thinner.build() : all.build());
    }
  }

  private final Life life;
  private final List<Span> spans;
  private final List<Gathered> open = new ArrayList<>();
  private final List<Findings> findings = new ArrayList<>();
  private int at;
  private long row;

  private SplitPreview(List<Export> exports, SplitOptions options) {
    life = new Life(Life.inOrder(exports));
    List<Span> all = CheckupFinder.split(life, options);
    spans = all.stream().filter(it -> it.checkup() != null).toList();
    if (spans.isEmpty() && options.namesCheckups()) {
      throw SplitImport.nothingNamed(life, all);
    }
  }

  /** The checkups of one cell's files. */
  public static List<FoundCheckup> of(List<Path> paths, ReadOptions reading, SplitOptions options) {
    try (ExportFiles files = new ExportFiles(reading)) {
      files.survey(paths, List.of(), part -> {});
      SplitPreview preview =
          new SplitPreview(
              files.longest().stream().map(ExportFiles.Surveyed::export).toList(), options);
      for (Life.Placed file : preview.life.files()) {
        preview.read(file, files.rows(files.withHash(file.export().hash()).orElseThrow()));
      }
      return preview.found();
    }
  }

  /** The checkups of a file that looks like a whole life, and none for any other. */
  public static List<FoundCheckup> ifALife(CyclerFile file) {
    LifeHint hint = new LifeHint();
    file.forEachStep(hint);
    if (!hint.looksLikeALife()) {
      return List.of();
    }
    SplitPreview preview =
        new SplitPreview(List.of(Export.of(file.summary().file(), file)), SplitOptions.DETECT);
    preview.read(preview.life.files().get(0), file);
    return preview.found();
  }

  private void read(Life.Placed placed, CyclerFile file) {
    file.forEach(
        sample -> {
          if (at < spans.size() && row >= spans.get(at).firstRow()) {
            take(placed, sample);
          }
          row++;
        });
  }

  private void take(Life.Placed file, Sample sample) {
    Span span = spans.get(at);
    if (row == span.firstRow()) {
      open.add(
          new Gathered(spansOf(span.checkup()).mapToLong(it -> it.endRow() - it.firstRow()).sum()));
    }
    double shiftS =
        span.firstRow() >= file.firstRow()
            ? 0
            : file.offsetS() - life.fileAt(span.firstRow()).offsetS();
    open.get(open.size() - 1).add(sample, row == file.firstRow(), shiftS);
    if (row + 1 == span.endRow()
        && (++at == spans.size() || !Objects.equals(spans.get(at).checkup(), span.checkup()))) {
      findings.add(
          Findings.of(
              new Checkup("", findings.size(), open.stream().map(Gathered::recording).toList())));
      open.clear();
    }
  }

  private Stream<Span> spansOf(@Nullable Integer checkup) {
    return spans.stream().filter(it -> Objects.equals(it.checkup(), checkup));
  }

  private List<FoundCheckup> found() {
    List<FoundCheckup> found = new ArrayList<>();
    for (Assessment checkup : Assessment.of(findings)) {
      Span span = spansOf(checkup.findings().number()).findFirst().orElseThrow();
      found.add(
          FoundCheckup.of(checkup, span.cycle(), (span.startS() - spans.get(0).startS()) / 86_400));
    }
    return found;
  }
}
