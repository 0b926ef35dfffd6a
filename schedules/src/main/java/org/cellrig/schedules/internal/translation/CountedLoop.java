package org.cellrig.schedules.internal.translation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.ToDoubleFunction;
import org.cellrig.protocols.End;
import org.cellrig.protocols.Step;

/**
 * The nearest form, for a format with no jumps, of a loop that runs until full or empty: as many
 * passes as the capacity holds, and then the step that would have ended it, run to that end.
 */
record CountedLoop(List<Step> steps, long passes) {
  /**
   * Finds that form, if the loop has one.
   *
   * @param shareOf the signed share of the capacity that a step is planned to move
   */
  static Optional<CountedLoop> of(Step.Loop loop, double soc, ToDoubleFunction<Step.Cell> shareOf) {
    End end = loop.until().get(0);
    if (loop.until().size() > 1
        || loop.times().isPresent()
        || !(end instanceof End.Full || end instanceof End.Empty)
        || !loop.body().stream().allMatch(Step.Cell.class::isInstance)) {
      return Optional.empty();
    }
    double towards = end instanceof End.Full ? 1 : -1;
    double toGo = end instanceof End.Full ? 1 - soc : soc;
    double perPass = 0;
    List<Step> last = new ArrayList<>();
    boolean decided = false;
    for (Step each : loop.body()) {
      Step.Cell step = (Step.Cell) each;
      double share = towards * shareOf.applyAsDouble(step);
      perPass += share;
      if (!decided) {
        decided = step.ends().contains(end);
        toGo -= share;
        String text = step.text() + " (last pass, to the cut-off)";
        last.add(
            decided
                ? new Step.Cell(text, step.drive(), List.of(end), step.periodS(), step.place())
                : step);
      }
    }
    double passes = Math.ceil(toGo / perPass - 1e-6);
    if (!(perPass > 0 && passes >= 1)) {
      return Optional.empty();
    }
    last.add(
        0, new Step.Loop(loop.body(), OptionalLong.of((long) passes), List.of(), loop.place()));
    return Optional.of(new CountedLoop(last, (long) passes));
  }

  /** How it differs from the loop. */
  String description() {
    return passes
        + " passes, and then its step to the cut-off. A cell that holds less than was assumed runs"
        + " the last passes at the cut-off, pulses included; one that holds more has a longer last step";
  }
}
