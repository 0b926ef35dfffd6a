package org.cellrig.scheduler.internal.cell;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.labconfig.Campaign;
import org.cellrig.scheduler.internal.steps.Protocols;

/**
 * Knows one of a checkup's tests again after the list has been edited.
 *
 * @param shape a hash of what its steps do
 * @param repeat how many tests before it in the list are the very same
 */
public record TestId(String name, double temperatureC, int shape, int repeat) {
  public static List<TestId> of(List<Campaign.Test> tests) {
    Map<TestId, Integer> seen = new HashMap<>();
    List<TestId> ids = new ArrayList<>();
    for (Campaign.Test test : tests) {
      TestId first =
          new TestId(
              test.protocol().name(),
              test.temperatureC().orElse(Double.NaN),
              Protocols.meaning(test.protocol().steps()).hashCode(),
              0);
      ids.add(
          new TestId(
              first.name, first.temperatureC, first.shape, seen.merge(first, 1, Integer::sum) - 1));
    }
    return ids;
  }

  /** Where this test is now, or an edit of it that is the only one of its name; else -1. */
  int indexIn(List<TestId> ids) {
    List<TestId> namesakes =
        ids.stream()
            .filter(
                id -> id.name.equals(name) && Double.compare(id.temperatureC, temperatureC) == 0)
            .toList();
    return ids.indexOf(namesakes.size() == 1 ? namesakes.get(0) : this);
  }
}
