package org.cellrig.estimation.internal.json;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import java.util.function.Consumer;

/**
 * The steps that bring a JSON document from format 1 to the present one. The document's key {@code
 * format} holds its number. A released step never changes.
 *
 * @param what the kind of document, for messages
 * @param steps the first edits format 1 into format 2, and so on
 */
public record JsonMigrations(String what, List<Consumer<ObjectNode>> steps) {
  private static final String KEY = "format";

  /** A document whose format this cellrig does not know. */
  public static final class UnknownFormatException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private UnknownFormatException(String message) {
      super(message);
    }
  }

  public JsonMigrations {
    steps = List.copyOf(steps);
  }

  /** The present format. */
  public int format() {
    return steps.size() + 1;
  }

  /** Marks a document that is about to be written as being of the present format. */
  public ObjectNode stamp(ObjectNode document) {
    return document.put(KEY, format());
  }

  /**
   * A copy of the document in the present format. One without a number is of format 1.
   *
   * @throws UnknownFormatException if it is of a newer format, or of none
   */
  public ObjectNode upgrade(ObjectNode document) {
    JsonNode number = document.path(KEY);
    int found = number.isMissingNode() ? 1 : number.isInt() ? number.intValue() : 0;
    if (found < 1 || found > format()) {
      throw new UnknownFormatException(
          "the "
              + what
              + " has format "
              + number
              + ", and this cellrig reads "
              + (format() > 1 ? "1 to " : "")
              + format()
              + (found > format() ? "; it needs a newer cellrig" : ""));
    }
    ObjectNode copy = document.deepCopy();
    steps.subList(found - 1, steps.size()).forEach(step -> step.accept(copy));
    return stamp(copy);
  }
}
