package org.cellrig.service.internal.control;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.IOException;
import java.time.Instant;

/** Records as the commands and the routes spell them: snake_case keys, and null for unknown. */
public final class Json {
  private Json() {}

  public static ObjectWriter writer() {
    JsonSerializer<Double> unknownAsNull =
        new JsonSerializer<>() {
          @Override
          public void serialize(Double value, JsonGenerator out, SerializerProvider provider)
              throws IOException {
            if (Double.isFinite(value)) {
              out.writeNumber(value);
            } else {
              out.writeNull();
            }
          }
        };
    return JsonMapper.builder()
        .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
        // Pure ASCII reads the same under every console code page.
        .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
        .addModule(
            new SimpleModule()
                .addSerializer(Double.class, unknownAsNull)
                .addSerializer(double.class, unknownAsNull)
                .addSerializer(Instant.class, ToStringSerializer.instance))
        .build()
        .writerWithDefaultPrettyPrinter();
  }

  /** Reads what {@link #writer} wrote, in this or a later version. */
  static ObjectMapper reader() {
    JsonDeserializer<Double> nullAsUnknown =
        new JsonDeserializer<>() {
          @Override
          public Double deserialize(JsonParser in, DeserializationContext context)
              throws IOException {
            return in.getDoubleValue();
          }

          @Override
          public Double getNullValue(DeserializationContext context) {
            return Double.NaN;
          }
        };
    JsonDeserializer<Instant> instant =
        new JsonDeserializer<>() {
          @Override
          public Instant deserialize(JsonParser in, DeserializationContext context)
              throws IOException {
            return Instant.parse(in.getText());
          }
        };
    return JsonMapper.builder()
        .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
        .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
        .addModule(
            new SimpleModule()
                .addDeserializer(double.class, nullAsUnknown)
                .addDeserializer(Instant.class, instant))
        .build();
  }
}
