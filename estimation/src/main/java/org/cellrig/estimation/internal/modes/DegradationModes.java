package org.cellrig.estimation.internal.modes;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;

/** Fits electrode curves to checkups, and compares each checkup with its cell's first. */
public final class DegradationModes {
  /** The curves of other electrodes miss by more than this, and then no mode means anything. */
  private static final double WORST_RMSE_V = 0.03;

  /** A fit that misses by more than this deserves a second look. */
  private static final double DOUBTFUL_RMSE_V = 0.01;

  private static final List<String> NAMES =
      List.of("LLI", "the negative's LAM", "the positive's LAM");

  private final PotentialTable negative;
  private final PotentialTable positive;

  /** The amounts are the lithium and the two capacities. */
  private record Balance(int checkup, String test, double rmseV, List<BalanceFit.Amount> amounts) {}

  private DegradationModes(Electrodes electrodes) {
    negative = new PotentialTable(electrodes.negative());
    positive = new PotentialTable(electrodes.positive());
  }

  /** A row for every checkup, by cell and number, also for those that have no OCV test. */
  public static List<CheckupModes> of(List<Findings> checkups, Electrodes electrodes) {
    DegradationModes modes = new DegradationModes(electrodes);
    Map<String, List<Assessment>> cells =
        Assessment.of(checkups).stream()
            .collect(
                Collectors.groupingBy(
                    it -> it.findings().cell(), TreeMap::new, Collectors.toList()));
    return List.copyOf(cells.values()).parallelStream()
        .flatMap(cell -> modes.ofCell(cell).stream())
        .toList();
  }

  private List<CheckupModes> ofCell(List<Assessment> checkups) {
    List<CheckupModes> rows = new ArrayList<>();
    Balance first = null;
    for (Assessment checkup : checkups) {
      List<OcvTest> tests = OcvTest.of(checkup);
      if (tests.isEmpty()) {
        rows.add(unknown(checkup, Double.NaN, "", "it has no full slow or incremental OCV test"));
        continue;
      }
      String wanted = first == null ? "" : first.test();
      OcvTest test =
          tests.stream()
              .filter(it -> it.description().equals(wanted))
              .findFirst()
              .orElse(tests.get(0));
      Optional<BalanceFit> fit = BalanceFit.of(negative, positive, test);
      double rmseV = fit.map(BalanceFit::rmseV).orElse(Double.NaN);
      if (!(rmseV <= WORST_RMSE_V)) {
        String remark = "the electrode curves do not fit its test. Are they of this cell type?";
        rows.add(unknown(checkup, rmseV, test.description(), remark));
        continue;
      }
      Balance now =
          new Balance(
              checkup.findings().number(),
              test.description(),
              rmseV,
              IntStream.range(0, NAMES.size()).mapToObj(fit.orElseThrow()::amount).toList());
      first = first == null ? now : first;
      rows.add(compare(checkup, first, now, checkups.get(0).findings().number()));
    }
    return rows;
  }

  private static CheckupModes compare(
      Assessment checkup, Balance first, Balance now, int firstNumber) {
    List<Mode> modes = new ArrayList<>();
    List<String> remarks = new ArrayList<>();
    for (int k = 0; k < NAMES.size(); k++) {
      Mode mode =
          now.checkup() == first.checkup()
              ? Mode.NONE
              : Mode.between(first.amounts().get(k), now.amounts().get(k));
      modes.add(mode);
      if (!mode.known()) {
        remarks.add(
            "the curve cannot tell "
                + NAMES.get(k)
                + " within 10 points, as happens where an electrode is flat");
      }
    }
    if (first.checkup() != firstNumber) {
      remarks.add("losses count from checkup " + first.checkup() + ", the first that was fitted");
    }
    if (!now.test().equals(first.test())) {
      remarks.add("its " + now.test() + " is compared with the first checkup's " + first.test());
    }
    if (now.rmseV() > DOUBTFUL_RMSE_V) {
      remarks.add("the electrode curves miss its test by more than 10 mV");
    }
    return new CheckupModes(
        checkup.findings().cell(),
        now.checkup(),
        checkup.soh(),
        modes.get(BalanceModel.LITHIUM),
        modes.get(BalanceModel.NEGATIVE),
        modes.get(BalanceModel.POSITIVE),
        now.amounts().get(BalanceModel.LITHIUM).ah(),
        now.amounts().get(BalanceModel.NEGATIVE).ah(),
        now.amounts().get(BalanceModel.POSITIVE).ah(),
        now.rmseV(),
        now.test(),
        remarks);
  }

  private static CheckupModes unknown(Assessment checkup, double rmseV, String test, String why) {
    return new CheckupModes(
        checkup.findings().cell(),
        checkup.findings().number(),
        checkup.soh(),
        Mode.UNKNOWN,
        Mode.UNKNOWN,
        Mode.UNKNOWN,
        Double.NaN,
        Double.NaN,
        Double.NaN,
        rmseV,
        test,
        List.of(why));
  }

  /** Each remark once, after the checkups that it concerns. */
  public static List<String> remarks(List<CheckupModes> rows) {
    Map<String, Map<String, StringJoiner>> places = new LinkedHashMap<>();
    for (CheckupModes row : rows) {
      for (String remark : row.remarks()) {
        places
            .computeIfAbsent(remark, key -> new LinkedHashMap<>())
            .computeIfAbsent(row.cell(), cell -> new StringJoiner(", ", cell + " checkup ", ""))
            .add(Integer.toString(row.checkup()));
      }
    }
    List<String> lines = new ArrayList<>();
    places.forEach(
        (remark, cells) ->
            lines.add(
                cells.values().stream()
                    .map(StringJoiner::toString)
                    .collect(Collectors.joining("; ", "", ": " + remark))));
    return lines;
  }
}
