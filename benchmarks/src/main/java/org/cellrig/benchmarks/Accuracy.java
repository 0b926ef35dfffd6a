package org.cellrig.benchmarks;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.validation.CaseKind;
import org.cellrig.estimation.validation.Errors;
import org.cellrig.estimation.validation.Outcome;
import org.cellrig.estimation.validation.Score;
import org.cellrig.estimation.validation.Validation;
import org.cellrig.service.Cellrig;
import org.cellrig.store.files.Manifest;
import org.cellrig.store.files.ReadOptions;

/** The errors of {@code bayes} on every data set, leave-one-cell-out, beside their targets. */
final class Accuracy {
  private static final String BAYES = "bayes";

  /** On a set without targets of its own, this factor of the mean SOH's error is allowed. */
  private static final double NO_WORSE = 1.1;

  /** A set's targets for SOH RMSE in points, by kind of case. */
  private record DataSet(String name, Map<CaseKind, Double> targets) {
    DataSet(String name, double window, double topUp, double anywhere) {
      this(
          name,
          Map.of(
              CaseKind.WINDOW,
              window,
              CaseKind.TOP_UP,
              topUp,
              CaseKind.ANYWHERE,
              anywhere,
              CaseKind.REST,
              2.0));
    }
  }

  private static final List<DataSet> SETS =
      List.of(
          new DataSet("rwth-ur18650e", 1.0, 3.2, 2.2),
          new DataSet("calce-cs2", 1.5, 2.3, 2.2),
          new DataSet("arts-30q", 1.6, 4.5, 2.5),
          new DataSet("phm-inr18650", 3.0, 2.8, 3.8),
          new DataSet("pybamm-m50", 1.2, 2.5, 2.5),
          new DataSet("used-lfp", Map.of()),
          new DataSet("stanford-m50t", Map.of()));

  private Accuracy() {}

  static List<Row> run(Workspace workspace) throws IOException {
    Path data = Path.of(System.getProperty("ablation.data")).resolve("..").normalize();
    Path folder = workspace.folder("accuracy");
    List<Row> rows = new ArrayList<>();
    List<Outcome> all = new ArrayList<>();
    for (DataSet set : SETS) {
      System.err.println("  " + set.name());
      Cellrig study = Cellrig.at(folder.resolve(set.name() + ".db")).onWarning(warning -> {});
      study.importManifest(data.resolve(set.name()).resolve("manifest.csv"));
      Validation result = study.validate(BAYES);
      all.addAll(result.outcomes());
      result.kinds().stream()
          .filter(kind -> kind != CaseKind.DRIVE)
          .forEach(kind -> rows.add(row(set, kind, result.score(BAYES, on -> on.kind() == kind))));
    }
    rows.add(wild(all));
    rows.addAll(cold(data.resolve("panasonic-18650pf"), folder));
    return rows;
  }

  private static Row row(DataSet set, CaseKind kind, Score score) {
    double target = set.targets().getOrDefault(kind, NO_WORSE * 100 * score.baselineSohRmse());
    Errors soh = score.soh();
    List<String> misses = new ArrayList<>();
    if (!(100 * soh.rmse() <= target)) {
      misses.add("RMSE");
    }
    if (!(soh.coverage() >= 0.9 && soh.coverage() <= 0.99)) {
      misses.add("coverage");
    }
    if (score.declined() > 0.02 * score.cases()) {
      misses.add("declines");
    }
    return new Row(
        "`" + set.name() + "`, " + kind.key(),
        Row.text(
            "SOH %.2f (%.1f %%), SOC %.2f (%.0f %%), %d of %d declined",
            100 * soh.rmse(),
            100 * soh.coverage(),
            100 * score.soc().rmse(),
            100 * score.soc().coverage(),
            score.declined(),
            score.cases()),
        Row.text("the mean SOH: %.2f", 100 * score.baselineSohRmse()),
        Row.text("%.2f", target),
        misses.isEmpty() ? "met" : "missed: " + String.join(", ", misses));
  }

  private static Row wild(List<Outcome> outcomes) {
    List<Errors> answers =
        outcomes.stream()
            .filter(it -> !it.declined() && it.on().kind() != CaseKind.DRIVE)
            .flatMap(it -> Stream.of(it.soc(), it.soh()))
            .toList();
    double share =
        answers.stream().filter(it -> it.largest() > 4 * it.sigma()).count()
            / (double) answers.size();
    return new Row(
        "Answers beyond 4 sigma", Row.text("%.2f %%", 100 * share), "", "1 %", share <= 0.01);
  }

  /** Drive cycles, by a model that has seen only a slow test and pulses. */
  private static List<Row> cold(Path set, Path folder) {
    List<Manifest.Item> files =
        Manifest.read(set.resolve("manifest.csv"), ReadOptions.DETECT).items();
    Cellrig study = Cellrig.at(folder.resolve("panasonic.db")).onWarning(warning -> {});
    study.importFiles(files.stream().filter(Accuracy::fitted).toList(), ReadOptions.DETECT);
    FittedModel model = study.fit();
    study.importFiles(files.stream().filter(it -> !fitted(it)).toList(), ReadOptions.DETECT);
    List<Outcome> drives =
        study.validate(Validation.Settings.of(List.of(BAYES)), List.of(), model).outcomes().stream()
            .filter(it -> it.on().kind() == CaseKind.DRIVE)
            .toList();
    List<Row> rows = new ArrayList<>();
    for (Outcome drive : drives) {
      String ours =
          Row.text("SOC %.2f (%.0f %%)", 100 * drive.soc().rmse(), 100 * drive.soc().coverage());
      rows.add(new Row("Panasonic, " + drive.on().recording(), ours, "", "", ""));
    }
    long held =
        drives.stream()
            .filter(it -> it.on().temperatureC() < -5 && it.soc().coverage() >= 0.9)
            .count();
    rows.add(
        new Row(
            "Drive cycles below 0 degC with 90 % inside 2 sigma",
            held + " of 8", "", "7", held >= 7));
    return rows;
  }

  private static boolean fitted(Manifest.Item item) {
    return item.file().toString().matches(".*(c20_ocv|hppc)[^/\\\\]*");
  }
}
