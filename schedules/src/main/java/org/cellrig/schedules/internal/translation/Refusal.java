package org.cellrig.schedules.internal.translation;

import org.cellrig.protocols.Place;
import org.cellrig.protocols.Step;
import org.cellrig.protocols.text.Spelling;

/** A format cannot say something. The message names the step, the reason and a way round. */
public final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient Place place;
  private final String problem;

  public Refusal(Step step, String reason, String wayRound) {
    this(step.place(), nameOf(step) + ": " + reason + ". " + wayRound + ".");
  }

  private Refusal(Place place, String problem) {
    super(place + ": " + problem, null, false, false);
    this.place = place;
    this.problem = problem;
  }

  /** A step's sentence in quotes, or the word for a loop. */
  public static String nameOf(Step step) {
    return step instanceof Step.Loop ? "the loop" : Spelling.quote(textOf(step));
  }

  /** A step's sentence. */
  public static String textOf(Step step) {
    return step instanceof Step.Cell cell
        ? cell.text()
        : step instanceof Step.Chamber chamber ? chamber.text() : "repeat";
  }

  public Place place() {
    return place;
  }

  /** The message without its place. */
  public String problem() {
    return problem;
  }
}
