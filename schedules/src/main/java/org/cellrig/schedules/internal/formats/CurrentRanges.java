package org.cellrig.schedules.internal.formats;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.cellrig.schedules.internal.translation.Action;
import org.cellrig.schedules.internal.translation.Line;
import org.cellrig.schedules.internal.translation.Refusal;

/**
 * The current range of each step of a Modulo Bat: the least that holds its current. EC-Lab changes
 * range only after a rest, so steps that can follow one another without one share theirs.
 */
final class CurrentRanges {
  private static final List<String> NAMES =
      List.of("10 µA", "100 µA", "1 mA", "10 mA", "100 mA", "1 A", "10 A");
  private static final double LOWEST_A = 1e-5;
  private static final int OF_A_REST = NAMES.indexOf("10 mA");
  private static final int NONE = -1;

  private CurrentRanges() {}

  static List<String> of(List<Line> lines) {
    int[] ranges = lines.stream().mapToInt(CurrentRanges::leastFor).toArray();
    for (boolean changed = true; changed; ) {
      changed = false;
      for (int from = 0; from < ranges.length; from++) {
        for (int to : ranges[from] == NONE ? List.<Integer>of() : following(lines, from)) {
          if (ranges[to] != NONE && ranges[to] != ranges[from]) {
            int higher = Math.max(ranges[from], ranges[to]);
            ranges[from] = higher;
            ranges[to] = higher;
            changed = true;
          }
        }
      }
    }
    return Arrays.stream(ranges)
        .mapToObj(range -> NAMES.get(range == NONE ? OF_A_REST : range))
        .toList();
  }

  private static List<Integer> following(List<Line> lines, int index) {
    List<Integer> next = new ArrayList<>(((Line.Timed) lines.get(index)).next().values());
    for (int i = 0; i < next.size(); i++) {
      int line = next.get(i);
      if (line < lines.size() && lines.get(line) instanceof Line.LoopEnd loop) {
        next.addAll(List.of(loop.first(), line + 1));
      }
    }
    next.removeIf(line -> line >= lines.size());
    return next;
  }

  private static int leastFor(Line line) {
    if (!(line instanceof Line.Timed timed) || timed.action().mode() == Action.Mode.REST) {
      return NONE;
    }
    double sizeA = Math.abs(timed.action().currentA());
    int range = (int) Math.max(0, Math.ceil(Math.log10(sizeA / LOWEST_A) - 1e-9));
    if (range >= NAMES.size()) {
      throw new Refusal(
          timed.action().source(),
          "the name of a BioLogic current range above 10 A is not known",
          "Use '--for table', and enter the steps in BioLogic's editor");
    }
    return range;
  }
}
