package org.cellrig.service.internal.programs;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.cellrig.estimation.EstimationException;

/**
 * How to start an estimator's program. It may be made only from this process's own command line,
 * and never from a campaign, a request, a message or a database.
 *
 * @param folder the program's working folder
 * @param patience how long it may take over one answer
 */
public record ProgramCommand(List<String> words, Path folder, Duration patience) {
  public static final int DEFAULT_PATIENCE_S = 30;

  public ProgramCommand {
    words = List.copyOf(words);
  }

  /** Splits at spaces outside quotes. No shell is involved, and a backslash is a plain letter. */
  public static ProgramCommand parse(String line, Path folder, Duration patience) {
    List<String> words = new ArrayList<>();
    StringBuilder word = new StringBuilder();
    char quote = 0;
    boolean begun = false;
    for (char letter : (line + " ").toCharArray()) {
      if (quote == 0 && Character.isWhitespace(letter)) {
        if (begun) {
          words.add(word.toString());
        }
        word.setLength(0);
        begun = false;
      } else if (quote == 0 && (letter == '"' || (letter == '\'' && !begun))) {
        quote = letter;
        begun = true;
      } else if (quote != 0 && letter == quote) {
        quote = 0;
      } else {
        word.append(letter);
        begun = true;
      }
    }
    if (quote != 0 || words.isEmpty() || words.get(0).isEmpty()) {
      throw new EstimationException(
          ("the estimator's command '" + line + "' ")
              + (quote != 0 ? "has a quote that is not closed" : "names no program"));
    }
    return new ProgramCommand(words, folder, patience);
  }

  /** A name for a program that gives none: that of its script, or else its own. */
  String stem() {
    String file =
        words.stream()
            .skip(1)
            .filter(word -> word.matches("[^-].*\\.\\p{Alpha}{1,3}"))
            .findFirst()
            .orElse(words.get(0));
    return file.replaceFirst(".*[/\\\\]", "").replaceFirst("(?<=.)\\.\\w+$", "");
  }
}
