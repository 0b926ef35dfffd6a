package org.cellrig.scheduler.internal.refit;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellrig.estimation.signal.Assessment;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StudyReader;

/** Reads a bounded share of one cell's checkups, so that nothing grows with a campaign's length. */
public final class CheckupSelection {
  private CheckupSelection() {}

  /** By cell, the numbers of those checkups that had ended by then and are not excluded. */
  public static Map<String, List<Integer>> endedBy(
      StudyReader reader, List<StoredCheckup> checkups, double benchTimeS) {
    Set<Map.Entry<String, Integer>> excluded =
        reader.exclusions().stream()
            .map(it -> Map.entry(it.cell(), it.checkup()))
            .collect(Collectors.toSet());
    return checkups.stream()
        .filter(it -> it.benchTimeS() <= benchTimeS)
        .filter(it -> !excluded.contains(Map.entry(it.cell(), it.number())))
        .collect(
            Collectors.groupingBy(
                StoredCheckup::cell,
                Collectors.mapping(StoredCheckup::number, Collectors.toList())));
  }

  /**
   * All of them if they are few. Otherwise the first with a capacity, which sets the scale of SOH,
   * the newest, and others evenly between them. One without a capacity gives way to the one before.
   */
  public static List<Findings> read(
      StudyReader reader, String cell, List<Integer> numbers, int most) {
    if (numbers.size() <= most) {
      return numbers.stream().map(number -> reader.findings(cell, number)).toList();
    }
    List<Findings> taken = new ArrayList<>();
    int first = -1;
    while (taken.isEmpty() && ++first < numbers.size()) {
      takeIfMeasured(taken, reader.findings(cell, numbers.get(first)));
    }
    int passed = first;
    for (int k = 1; k < most && !taken.isEmpty(); k++) {
      int wanted = first + k * (numbers.size() - 1 - first) / (most - 1);
      int at = wanted;
      while (at > passed && !takeIfMeasured(taken, reader.findings(cell, numbers.get(at)))) {
        at--;
      }
      passed = wanted;
    }
    return taken;
  }

  private static boolean takeIfMeasured(List<Findings> taken, Findings checkup) {
    List<Findings> pair = taken.isEmpty() ? List.of(checkup) : List.of(taken.get(0), checkup);
    return Assessment.of(pair).get(pair.size() - 1).measured() && taken.add(checkup);
  }
}
