package org.cellrig.scheduler.internal.cell;

import java.util.List;
import java.util.OptionalDouble;
import org.cellrig.labconfig.Campaign;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.Step;
import org.cellrig.scheduler.Words;
import org.cellrig.scheduler.internal.chamber.ChamberView;
import org.cellrig.scheduler.internal.steps.ProtocolCursor;
import org.jspecify.annotations.Nullable;

/**
 * Calendar aging. The cell rests until its checkup is due, and gives way to tests that need its
 * chamber. Its time away from its own temperature is logged as steps of their own, and added up.
 */
final class Storage {
  /** A chamber at the edge of its band must not make a step of every reading. */
  private static final double SHORTEST_STEP_S = 60;

  private boolean away;
  private double awayS;
  private double storedS;
  private double awayInAllS;

  /** The open-ended rest to log now. */
  Step.Cell step(Campaign.Test test) {
    Step rest = test.protocol().steps().get(0);
    String text = ProtocolCursor.textOf(rest);
    if (away) {
      text =
          text.replace(
              ")",
              ", away from "
                  + Words.quantity(test.temperatureC().orElse(Double.NaN), "degC")
                  + ")");
    }
    return new Step.Cell(text, new Drive.Rest(), List.of(), OptionalDouble.empty(), rest.place());
  }

  /** Looks at the chamber as a stretch begins. */
  void begin(Campaign.Test test, double nowS, @Nullable ChamberView chamber) {
    away =
        chamber != null
            && test.temperatureC().isPresent()
            && !chamber.holds(test.temperatureC().getAsDouble(), nowS);
  }

  /** Takes a look at the chamber, and says whether a new step is to begin. */
  boolean turns(Campaign.Test test, double stepS, double nowS, @Nullable ChamberView chamber) {
    boolean was = away;
    if (stepS >= SHORTEST_STEP_S) {
      begin(test, nowS, chamber);
    }
    return away != was;
  }

  void count(double intervalS) {
    storedS += intervalS;
    awayS += away ? intervalS : 0;
    awayInAllS += away ? intervalS : 0;
  }

  double awayInAllS() {
    return awayInAllS;
  }

  /** Says how the stretch went, and starts the count afresh. */
  String end(Campaign.Test test) {
    String summary =
        "Stored for "
            + Words.duration(storedS)
            + (awayS == 0
                ? "."
                : ", of which "
                    + Words.duration(awayS)
                    + " were not at "
                    + Words.quantity(test.temperatureC().orElse(Double.NaN), "degC")
                    + ".");
    storedS = 0;
    awayS = 0;
    return summary;
  }
}
