package org.cellrig.scheduler.internal.steering;

import java.util.Locale;
import org.cellrig.scheduler.Steering;
import org.jspecify.annotations.Nullable;

/**
 * One request to a campaign.
 *
 * @param cell null for every cell, or for a note on the study as a whole
 * @param text a note's words, the protocol of a test, or a trouble
 */
public record Order(Kind kind, @Nullable String cell, String text, String user) {
  /** What is asked. Its lower-case name is the command of the steering route. */
  public enum Kind {
    PAUSE,
    RESUME,
    CLEAR_TRIP_AND_RESUME,
    STOP,
    SKIP,
    CHECKUP,
    TEST,
    NOTE,
    TROUBLE,
    CLEAR_TROUBLE;

    public String word() {
      return name().toLowerCase(Locale.ROOT);
    }

    public boolean resumes() {
      return this == RESUME || this == CLEAR_TRIP_AND_RESUME;
    }

    /** Whether it causes or clears a fault of a simulated bench. It may then name a chamber. */
    public boolean rehearses() {
      return this == TROUBLE || this == CLEAR_TROUBLE;
    }

    /** Whether it changes what one cell does next, and so needs that cell's name and a live run. */
    public boolean changesCourse() {
      return this == SKIP || this == CHECKUP || this == TEST;
    }
  }

  public static Order of(Steering.Command command, @Nullable String cell) {
    return new Order(Kind.valueOf(command.name()), cell, "", thisUser());
  }

  public static String thisUser() {
    return System.getProperty("user.name", "");
  }
}
