package org.cellrig.estimation.signal;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.util.stream.Collectors;
import org.cellrig.estimation.EstimationException;

/** Records to and from JSON text with snake_case keys, with errors that name the place. */
public final class Json {
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
          .build();

  private Json() {}

  public static String write(Object value) {
    try {
      return MAPPER.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  /**
   * Reads a value whose key {@code format} must hold this number.
   *
   * @param what the kind of thing, for messages
   */
  public static <T> T read(String text, Class<T> type, int format, String what) {
    try {
      JsonNode tree = MAPPER.readTree(text.startsWith("\uFEFF") ? text.substring(1) : text);
      JsonNode found = tree.path("format");
      if (!found.isInt()) {
        throw new EstimationException("not a cellrig " + what + ": it has no \"format\" number");
      }
      if (found.intValue() != format) {
        String advice = found.intValue() > format ? "; it needs a newer cellrig" : "";
        throw new EstimationException(
            "the " + what + " has format " + found + ", and this cellrig reads " + format + advice);
      }
      return MAPPER.treeToValue(tree, type);
    } catch (JsonProcessingException e) {
      throw new EstimationException("the " + what + " is damaged or not one: " + fault(e));
    }
  }

  private static String fault(JsonProcessingException e) {
    if (e instanceof JsonMappingException mapping && !mapping.getPath().isEmpty()) {
      String key =
          mapping.getPath().stream()
              .map(at -> at.getFieldName() == null ? "" + at.getIndex() : at.getFieldName())
              .collect(Collectors.joining("."));
      return e.getCause() instanceof IllegalArgumentException cause
          ? "\"" + key + "\": " + cause.getMessage()
          : "\"" + key + "\" is missing or has a wrong value";
    }
    if (e.getCause() instanceof IllegalArgumentException cause) {
      return String.valueOf(cause.getMessage());
    }
    JsonLocation at = e.getLocation();
    return at == null || at.getLineNr() < 1
        ? "it is not valid JSON"
        : "not valid JSON at line " + at.getLineNr() + ", column " + at.getColumnNr();
  }
}
