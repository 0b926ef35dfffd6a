package org.cellrig.scheduler.internal.live;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.UncheckedIOException;
import java.util.Map;

/**
 * A cell at the end of the last recording that live estimation has finished. It is saved as JSON,
 * so its names are part of the format.
 *
 * @param count as {@link CoulombCount#save} gives it
 * @param estimators what each knew, by its name
 */
record Cursor(long recording, String count, Map<String, Knowledge> estimators) {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** Release 1.0 saved two words and no knowledge, so its estimators start cold once more. */
  static Cursor read(String saved) {
    if (!saved.startsWith("{")) {
      String[] words = saved.split(" ", 2);
      return new Cursor(Long.parseLong(words[0]), words[1], Map.of());
    }
    try {
      return JSON.readValue(saved, Cursor.class);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException("the saved state of live estimation is damaged", e);
    }
  }

  String write() {
    return JSON.valueToTree(this).toString();
  }
}
