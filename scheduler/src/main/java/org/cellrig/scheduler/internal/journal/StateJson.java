package org.cellrig.scheduler.internal.journal;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * Saves the scheduler's {@code State} classes. Their field names are thereby part of the database
 * format: a field may be added, but to rename or remove one takes a migration of the saved states.
 */
public final class StateJson {
  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .visibility(PropertyAccessor.FIELD, Visibility.ANY)
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .build();

  private StateJson() {}

  public static String write(Object state) {
    try {
      return JSON.writeValueAsString(state);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static <T> T read(String saved, Class<T> type) {
    try {
      return JSON.readValue(saved, type);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The same as a tree, for a migration. */
  public static JsonNode tree(Object state) {
    return JSON.valueToTree(state);
  }

  /** Reads what a newer cellrig on the same computer may have written, with more keys. */
  public static <T> T readKnown(String saved, Class<T> type) throws IOException {
    return JSON.readerFor(type)
        .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
        .readValue(saved);
  }
}
