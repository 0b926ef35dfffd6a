package org.cellrig.app.study;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.model.CellModel;
import org.cellrig.estimation.study.OcvSurface;
import org.cellrig.estimation.study.Profile;

/** Reads the two kinds of table that the improved-EKF paper published. */
public final class PaperFiles {
  private static final List<String> SOH = List.of("soh");
  private static final List<String> TIME = List.of("testtimes", "times", "time");
  private static final List<String> CURRENT = List.of("currenta", "current");
  private static final String PROFILE_HEADER = "'Test Time / s,Current / A'";

  private PaperFiles() {}

  /** Rows of SOH and the coefficients of OCV in rising powers of SOC. */
  public static CellModel ocvSurface(Path file) throws IOException {
    NumberTable table = new NumberTable(file, SOH, "'soh,a0,a1,a2'");
    List<Integer> columns = new ArrayList<>(List.of(table.column(SOH)));
    long powers = table.names().stream().filter(name -> name.matches("a\\d+")).count();
    for (int power = 0; power < Math.max(2, powers); power++) {
      columns.add(table.column(List.of("a" + power)));
      if (columns.contains(-1)) {
        throw table.problem(0, "the header has no column a" + power);
      }
    }
    try {
      return new OcvSurface(
          table.rows(columns).stream()
              .map(NumberTable.Row::values)
              .sorted(Comparator.comparingDouble(row -> row[0]))
              .toList());
    } catch (EstimationException e) {
      throw table.problem(0, String.valueOf(e.getMessage()));
    }
  }

  /** Rows of seconds and amperes. The first row's current flows for as long as the second's. */
  public static Profile profile(Path file) throws IOException {
    NumberTable table = new NumberTable(file, CURRENT, PROFILE_HEADER);
    if (table.column(TIME) < 0) {
      throw table.problem(0, "no column of seconds, as in " + PROFILE_HEADER);
    }
    List<NumberTable.Row> rows = table.rows(List.of(table.column(TIME), table.column(CURRENT)));
    List<Profile.Step> steps = new ArrayList<>();
    for (int k = 0; k < rows.size(); k++) {
      int end = Math.max(1, k);
      double durationS = rows.get(end).values()[0] - rows.get(end - 1).values()[0];
      if (durationS < 0) {
        throw table.problem(rows.get(end).line(), "time runs backwards");
      }
      steps.add(new Profile.Step(durationS, rows.get(k).values()[1]));
    }
    if (steps.stream().allMatch(step -> step.durationS() == 0)) {
      throw table.problem(0, "time stands still");
    }
    return new Profile(steps);
  }
}
