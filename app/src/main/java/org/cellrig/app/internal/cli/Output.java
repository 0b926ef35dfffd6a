package org.cellrig.app.internal.cli;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Instant;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The {@code --json} flag of a command that reports, and the streams that follow from it. */
public final class Output {
  @Option(names = "--json", description = "Put one JSON value on standard output.")
  private boolean json;

  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  /** Where text for people goes: standard output, unless that is kept for JSON. */
  public PrintWriter text() {
    return json ? notes() : command.commandLine().getOut();
  }

  /** Where warnings and progress go. */
  public PrintWriter notes() {
    return command.commandLine().getErr();
  }

  /** Prints the result, if JSON was asked for. Record components become snake_case keys. */
  public void json(Object value) {
    if (json) {
      try {
        command.commandLine().getOut().println(writer().writeValueAsString(value));
      } catch (JsonProcessingException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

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
}
