package org.cellrig.store.internal.tables;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.fit.FittedModel;
import org.cellrig.estimation.fit.ModelFit;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.store.StudyReader;
import org.cellrig.store.internal.checkups.CellTypes;
import org.jspecify.annotations.Nullable;

/** The tables that rest on a study's checkups, which share one analysis and one fit. */
public final class ResultTables {
  private static final int MOST_LISTED = 6;

  private final StudyReader study;
  private final List<Assessment> checkups;
  private final List<String> warnings = new ArrayList<>();
  private @Nullable Map<String, FittedModel> models;

  public ResultTables(StudyReader study, List<String> cells) {
    this.study = study;
    checkups =
        Assessment.of(study.findings().stream().filter(it -> cells.contains(it.cell())).toList());
  }

  /** Cut-offs that are given take the place of the cells' own. */
  public void pulses(CutOffs given, Writer out) throws IOException {
    warnings.addAll(PulseTable.write(study, checkups, given, out));
  }

  public void differentials(Writer out) throws IOException {
    warnings.addAll(DifferentialTable.write(checkups, out));
  }

  public void polynomials(Writer out) throws IOException {
    warnings.addAll(PolynomialTables.curves(models().values(), checkups, out));
  }

  public void r0Surface(Writer out) throws IOException {
    PolynomialTables.r0Surface(models(), out);
  }

  /** What the tables written so far lack, and why. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  public List<Assessment> checkups() {
    return checkups;
  }

  /** A model of each cell type that can be fitted, by the type's name, which may be empty. */
  public Map<String, FittedModel> models() {
    if (models != null) {
      return models;
    }
    Map<String, FittedModel> fitted = new TreeMap<>();
    CellTypes.split(study, checkups.stream().map(Assessment::findings).toList())
        .forEach(
            (type, findings) -> {
              try {
                fitted.put(type, ModelFit.fit(findings));
              } catch (EstimationException e) {
                String of = type.isEmpty() ? "" : " of " + type;
                warnings.add(
                    "the fit"
                        + of
                        + " failed, so what comes from it is left out: "
                        + e.getMessage());
              }
            });
    models = fitted;
    return fitted;
  }

  /** One warning for all the checkups that lack something, or none if there are none. */
  static List<String> lacking(String what, List<String> checkups) {
    if (checkups.isEmpty()) {
      return List.of();
    }
    int more = checkups.size() - MOST_LISTED;
    String listed = checkups.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
    return List.of(what + ": " + listed + (more > 0 ? " and " + more + " more" : ""));
  }
}
