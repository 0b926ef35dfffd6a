package org.cellrig.service.internal.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.cellrig.service.internal.figure.Pen;
import org.cellrig.service.internal.figure.Plot;
import org.cellrig.service.internal.figure.Series;
import org.cellrig.service.internal.figure.Series.Mark;
import org.cellrig.service.internal.figure.Text;
import org.cellrig.service.internal.report.Page.Topic;
import org.cellrig.store.Entry;
import org.cellrig.store.Envelope;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.StudyReader;

/** The estimators that ran during the campaign, against Coulomb counting. */
record LiveSection(StudyReader study, Map<String, Agreement> overall) {
  private static final double HOUR_S = 3600;
  private static final double DAY_S = 24 * HOUR_S;
  private static final int SLICES = 150;
  private static final int PAGE = 16_384;
  private static final int OPEN_CELLS = 6;

  static void write(Page page, StudyReader study) {
    page.section("Live estimators against Coulomb counting");
    LiveSection section = new LiveSection(study, new TreeMap<>());
    List<List<String>> rows = new ArrayList<>();
    List<String> cells = new ArrayList<>();
    for (Entry.CellAdded cell : study.cells()) {
      Map<String, Agreement> own = section.tally(cell.cell());
      own.forEach((estimator, tally) -> rows.add(row(cell.cell(), estimator, tally.columns())));
      cells.addAll(own.isEmpty() ? List.of() : List.of(cell.cell()));
    }
    if (cells.isEmpty()) {
      page.leaveOut(
          "Live estimates",
          study.lastRun().isEmpty()
              ? "these data were imported, and estimators run live only in a campaign"
              : "none is stored. They begin once the first checkups have given a model");
      return;
    }
    String rms =
        section.overall.entrySet().stream()
            .filter(it -> Double.isFinite(it.getValue().rms()))
            .map(
                it ->
                    "%s differed from Coulomb counting by %s points RMS, and had the count within 2σ in %s %% of its estimates"
                        .formatted(
                            it.getKey(),
                            Text.percent(it.getValue().rms(), 1),
                            Text.percent(it.getValue().coverage(), 0)))
            .collect(Collectors.joining("; "));
    if (!rms.isEmpty()) {
      page.headline(Topic.LIVE, "During the run, " + rms + ".");
    }
    page.paragraph(
        "These are the estimates stored during the run, cold starts included. The count is a"
            + " reference and not the truth: it uses the capacity last measured, and so lags"
            + " behind the fade. Pale bands are 2σ, and those of SOH are cut at the axis. Each slice of time is drawn from its lowest"
            + " value to its highest, so no peak is lost.");
    page.table(
        "Live SOC less Coulomb counting",
        new Table(row("Cell", "Estimator", Agreement.HEADINGS), rows));
    page.gallery(cells.stream().flatMap(section::plots).toList(), 3 * OPEN_CELLS);
  }

  private static List<String> row(String cell, String estimator, List<String> rest) {
    return Stream.concat(Stream.of(cell, estimator), rest.stream()).toList();
  }

  private Map<String, Agreement> tally(String cell) {
    Map<String, Agreement> own = new TreeMap<>();
    for (StoredRecording recording : study.recordings(cell)) {
      for (long seq = 0; seq < recording.samples(); seq += PAGE) {
        for (Entry.Estimated row : study.estimates(recording.id(), seq, seq + PAGE)) {
          own.computeIfAbsent(row.estimator(), name -> new Agreement()).add(row);
          overall.computeIfAbsent(row.estimator(), name -> new Agreement()).add(row);
        }
      }
    }
    return own;
  }

  private Stream<Plot> plots(String cell) {
    Plot soc = new Plot(cell + ": SOC, last day", "Bench time (h)", "SOC (%)", "Series");
    Plot error =
        new Plot(
            cell + ": SOC less the count", "Bench time (days)", "Difference (points)", "Series");
    Plot soh = new Plot(cell + ": SOH", "Bench time (days)", "SOH (%)", "Series");
    List<String> names = List.copyOf(overall.keySet());
    for (String name : names) {
      Pen pen = Pen.number(names.indexOf(name));
      Envelope life =
          study.estimateEnvelope(
              cell, name, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, SLICES);
      double endS = DoubleStream.of(life.endS()).max().orElse(0);
      Envelope day = study.estimateEnvelope(cell, name, endS - DAY_S, endS, SLICES);
      if (soc.isEmpty()) {
        // First and pale, so that the estimates lie on top of it.
        soc.add(series(day, "coulomb_soc", Mark.UNDERLAY, Pen.GREY, "count", HOUR_S), "count");
      }
      soc.add(series(day, "soc_band", Mark.BAND, pen, name + " 2 sigma", HOUR_S));
      soc.add(series(day, "soc", Mark.RANGE, pen, name, HOUR_S), name);

      error.add(series(life, "soc_error", Mark.RANGE, pen, name, DAY_S), name);
      soh.add(series(life, "soh_band", Mark.BAND, pen, name + " 2 sigma", DAY_S));
      soh.add(series(life, "soh", Mark.RANGE, pen, name, DAY_S), name);
    }
    List<StoredCheckup> checkups = study.checkups(cell);
    soh.add(
        Series.of(
            Mark.JOINED,
            Pen.BLACK,
            List.of("checkups"),
            checkups,
            it -> it.benchTimeS() / DAY_S,
            it -> 100 * it.soh()),
        "checkups");
    soh.ignoreBandsInScale();
    return Stream.of(soc, error, soh);
  }

  /** A fraction's extremes in percent, broken where nothing was estimated for long. */
  private static Series series(
      Envelope envelope, String quantity, Mark mark, Pen pen, String name, double unitS) {
    Envelope.Band band = Objects.requireNonNull(envelope.series().get(quantity));
    double[] startS = envelope.startS();
    double[] endS = envelope.endS();
    List<double[]> points = new ArrayList<>();
    for (int k = 0; k < startS.length; k++) {
      double sliceS = (endS[endS.length - 1] - startS[0]) / SLICES;
      if (k > 0 && startS[k] - endS[k - 1] > Math.max(HOUR_S, 2 * sliceS)) {
        points.add(new double[] {Double.NaN, Double.NaN, Double.NaN});
      }
      points.add(
          new double[] {
            (startS[k] + endS[k]) / 2 / unitS, 100 * band.low()[k], 100 * band.high()[k]
          });
    }
    return Series.between(mark, pen, List.of(name), points, it -> it[0], it -> it[1], it -> it[2]);
  }
}
