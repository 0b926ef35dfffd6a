package org.cellrig.app.internal.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import org.cellrig.service.internal.control.Json;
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
    return Json.writer();
  }
}
