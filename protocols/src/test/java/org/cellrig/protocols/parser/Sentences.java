package org.cellrig.protocols.parser;

import java.util.List;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.Place;
import org.cellrig.protocols.Step;

/** Parses sentences for a 2 Ah cell, whose every profile is 10 s at -2 A and 5 s at +1 A. */
final class Sentences {
  static final Ratings CELL = new Ratings(2, 4.2, 2.5, 4, 10, 0, 60);

  private Sentences() {}

  static Step parse(String text, Ratings cell) {
    return StepParser.parse(
        text,
        new Place("p.yaml", 7),
        cell,
        request -> {
          double scale = request.dischargePositive() ? -request.scale() : request.scale();
          return new Drive.Profile(
              new double[] {0, 10, 15}, new double[] {-2 * scale, scale}, false);
        });
  }

  static Step.Cell step(String text) {
    return (Step.Cell) parse(text, CELL);
  }

  static List<Object> meaning(Step.Cell step) {
    return List.of(step.drive(), step.ends(), step.periodS());
  }
}
