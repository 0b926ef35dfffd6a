package org.cellrig.protocols;

import java.util.List;
import java.util.OptionalDouble;
import java.util.OptionalLong;

/** One entry of a protocol. */
public sealed interface Step {
  Place place();

  /** These steps with each loop replaced by one pass of its body. */
  static List<Step> leaves(List<Step> steps) {
    return steps.stream()
        .flatMap(step -> (step instanceof Loop loop ? leaves(loop.body()) : List.of(step)).stream())
        .toList();
  }

  /**
   * Drives the cell until the first of its ends is met. A step that moves charge also ends at the
   * cell type's cut-off, whether or not it names it.
   *
   * @param text the sentence, with parameters filled in
   * @param periodS the interval at which to sample and log, where the sentence gives one
   */
  record Cell(String text, Drive drive, List<End> ends, OptionalDouble periodS, Place place)
      implements Step {
    public Cell {
      ends = List.copyOf(ends);
    }
  }

  /** Rests the cell until its chamber has been in band at this temperature for the soak time. */
  record Chamber(String text, double temperatureC, double soakS, Place place) implements Step {}

  /**
   * Repeats its body until the count is reached or one of its ends is met. An {@link End.Time} is
   * measured from the loop's start and checked between passes. Any other end leaves the loop at
   * once, when a step inside that names an equal end has ended on it.
   */
  record Loop(List<Step> body, OptionalLong times, List<End> until, Place place) implements Step {
    public Loop {
      body = List.copyOf(body);
      until = List.copyOf(until);
    }
  }
}
