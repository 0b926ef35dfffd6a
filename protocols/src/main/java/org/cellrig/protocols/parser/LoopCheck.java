package org.cellrig.protocols.parser;

import java.util.List;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Step;
import org.cellrig.protocols.text.Value;

/** Refuses a loop whose condition cannot come about. */
final class LoopCheck {
  /** Cycles this deep can come to a cut-off through aging alone, even if they are balanced. */
  private static final double DEEP_CYCLE = 0.5;

  private LoopCheck() {}

  /** Those meanings of a loop's condition that a step inside names. */
  static List<End> named(List<End> meanings, List<Step> body, Value until) {
    if (meanings.get(0) instanceof End.ChargeMoved) {
      throw until.error("a loop cannot end on charge moved. Use a count, as in 'times: 10'");
    }
    List<End> named =
        meanings.stream()
            .filter(end -> Step.leaves(body).stream().anyMatch(step -> names(step, end)))
            .toList();
    if (named.isEmpty()) {
      throw until.error(
          "this loop cannot end on its condition, since no step inside it names the same one."
              + " Example: 'until: empty' with 'Discharge at 1C for 5% SOC or until empty'");
    }
    return named;
  }

  /** For a loop with no count and no time: its passes must lead towards one of its ends. */
  static void requireProgress(Step.Loop loop, Ratings cell, Value repeat) {
    Movement pass = Movement.of(loop.body(), cell);
    for (End end : loop.until()) {
      int direction = Movement.direction(end);
      double towardsAh = pass.towards(direction);
      boolean deep = towardsAh >= DEEP_CYCLE * cell.capacityAh();
      if (direction == 0 || deep || towardsAh > pass.towards(-direction) * (1 + 1e-9)) {
        return;
      }
    }
    throw repeat.error(
        "this loop cannot end: a pass does not, on the whole, take the cell towards its condition."
            + " Change the steps, or add a limit such as 'times: 100' or 'for: 2 days'");
  }

  private static boolean names(Step step, End end) {
    return step instanceof Step.Cell driven && driven.ends().contains(end);
  }
}
