package org.cellrig.estimation.signal;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.internal.json.JsonMigrations;

/**
 * Records to and from JSON text with snake_case keys and null for NaN, with errors that name the
 * place.
 */
public final class Json {
  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .disable(MapperFeature.AUTO_DETECT_IS_GETTERS)
          .addModule(
              new SimpleModule()
                  .addSerializer(double.class, new NanAsNull())
                  .addDeserializer(double.class, new NullAsNan()))
          .build();

  /** Far above the ohms of the smallest cell, and far below where a square overflows. */
  private static final double LARGEST = 1e15;

  private Json() {}

  private static final class NanAsNull extends JsonSerializer<Double> {
    @Override
    public void serialize(Double value, JsonGenerator out, SerializerProvider provider)
        throws IOException {
      if (value.isNaN()) {
        out.writeNull();
      } else {
        out.writeNumber(value);
      }
    }
  }

  private static final class NullAsNan extends JsonDeserializer<Double> {
    @Override
    public Double deserialize(JsonParser in, DeserializationContext context) throws IOException {
      return in.getDoubleValue();
    }

    @Override
    public Double getNullValue(DeserializationContext context) {
      return Double.NaN;
    }
  }

  /** On one line, for the database. */
  static String write(Object value) {
    return write(MAPPER.writer(), value);
  }

  /** A key on each line, for people. */
  public static String writeIndented(Object value) {
    DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
    return write(MAPPER.writer(new DefaultPrettyPrinter().withObjectIndenter(indenter)), value)
        + "\n";
  }

  private static String write(ObjectWriter writer, Object value) {
    try {
      return writer.writeValueAsString(value);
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
    return read(text, type, what, tree -> requireFormat(tree, format, what));
  }

  /** Reads a file that people may have edited, of any format that the migrations know. */
  public static <T> T read(String text, Class<T> type, JsonMigrations migrations) {
    try {
      return read(
          text,
          type,
          migrations.what(),
          tree -> {
            refuseAbsurdNumbers(tree, "", migrations.what());
            return migrations.upgrade(tree);
          });
    } catch (JsonMigrations.UnknownFormatException e) {
      throw new EstimationException(String.valueOf(e.getMessage()));
    }
  }

  private static void refuseAbsurdNumbers(JsonNode node, String key, String what) {
    if (node.isNumber() && !node.isLong() && Math.abs(node.doubleValue()) > LARGEST) {
      throw new EstimationException(
          "the "
              + what
              + " is damaged: \""
              + key.substring(1)
              + "\" is "
              + node.asText()
              + ", which no cell comes near");
    }
    node.properties()
        .forEach(it -> refuseAbsurdNumbers(it.getValue(), key + "." + it.getKey(), what));
    for (int k = 0; node.isArray() && k < node.size(); k++) {
      refuseAbsurdNumbers(node.get(k), key + "." + k, what);
    }
  }

  private static ObjectNode requireFormat(ObjectNode tree, int format, String what) {
    int found = tree.path("format").intValue();
    if (found != format) {
      String advice = found > format ? "; it needs a newer cellrig" : "";
      throw new EstimationException(
          "the " + what + " has format " + found + ", and this cellrig reads " + format + advice);
    }
    return tree;
  }

  private static <T> T read(
      String text, Class<T> type, String what, UnaryOperator<ObjectNode> toPresent) {
    try {
      JsonNode tree = MAPPER.readTree(text.startsWith("\uFEFF") ? text.substring(1) : text);
      JsonNode found = tree.path("format");
      if (!found.isInt()) {
        throw new EstimationException("not a cellrig " + what + ": it has no \"format\" number");
      }
      return MAPPER.treeToValue(toPresent.apply((ObjectNode) tree), type);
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
