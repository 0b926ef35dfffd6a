package org.cellrig.drivers.scpi;

import java.util.Locale;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.link.Link;
import org.cellrig.drivers.link.WireText;

/** A conversation in SCPI, in which every setting is checked against the error queue. */
public final class Scpi {
  private final Link link;

  Scpi(Link link) {
    this.link = link;
  }

  /** Sends settings one by one, and stops at the first that the instrument refuses. */
  public void set(String... commands) throws InstrumentException {
    for (String command : commands) {
      String error = link.query(command + "\n:SYST:ERR?\n");
      if (!error.matches("[+-]?\\d+(\\s*,\\p{Print}*)?")) {
        throw link.garbled("the error queue gave no error number after " + command);
      }
      if (!error.matches("[+-]?0+\\b.*")) {
        // One command can queue several errors, which must not be laid on the next.
        link.query("*CLS\n:SYST:ERR?\n");
        throw link.refused("it refuses " + command + " with " + error);
      }
    }
  }

  public void set(String command, double value) throws InstrumentException {
    set(command + " " + WireText.decimal(value));
  }

  /** The answer to a query, in upper case and without quotes. */
  public String query(String query) throws InstrumentException {
    String answer = link.query(query + "\n");
    if (!answer.matches("\\p{Print}+")) {
      throw link.garbled("the answer to " + query + " is not text");
    }
    return answer.replace("\"", "").toUpperCase(Locale.ROOT);
  }

  /** Refuses to go on, with this advice, unless the answer is this word or its long form. */
  public void expect(String query, String start, String advice) throws InstrumentException {
    String answer = query(query);
    if (!answer.matches(start + "[A-Z:]*")) {
      throw link.refused(query + " gives " + answer + ", not " + start + ". " + advice);
    }
  }

  /** The first two measurements in a reply. */
  public double[] pair(String query) throws InstrumentException {
    String[] fields = query(query).split(",", -1);
    if (fields.length < 2) {
      throw link.garbled("the answer to " + query + " does not hold a voltage and a current");
    }
    return new double[] {
      link.measurement(fields[0], "reading"), link.measurement(fields[1], "reading")
    };
  }

  boolean isOn(String query) throws InstrumentException {
    return switch (query(query)) {
      case "1", "ON" -> true;
      case "0", "OFF" -> false;
      default -> throw link.garbled("the answer to " + query + " is neither on nor off");
    };
  }
}
