package org.cellrig.protocols.parser;

import static org.cellrig.protocols.text.Dimension.CHARGE;
import static org.cellrig.protocols.text.Dimension.CURRENT;
import static org.cellrig.protocols.text.Dimension.C_RATE;
import static org.cellrig.protocols.text.Dimension.FRACTION;
import static org.cellrig.protocols.text.Dimension.POWER;
import static org.cellrig.protocols.text.Dimension.RESISTANCE;
import static org.cellrig.protocols.text.Dimension.TEMPERATURE;
import static org.cellrig.protocols.text.Dimension.TIME;
import static org.cellrig.protocols.text.Dimension.VOLTAGE;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Place;
import org.cellrig.protocols.Step;
import org.cellrig.protocols.text.Quantity;
import org.cellrig.protocols.text.Spelling;
import org.cellrig.protocols.text.Tokens;

/** Parses one sentence by recursive descent. The grammar is in docs/protocols.md. */
final class StepParser {
  private static final Pattern WAIT = Pattern.compile("(?is)wait\\s+for\\s+a\\s+person\\b.*");

  private final String text;
  private final Place place;
  private final Ratings cell;
  private final Function<ProfileFile.Request, Drive.Profile> profiles;
  private final Tokens tokens;

  /** A valid sentence of the kind that this one seems to be. */
  private String example = "Discharge at 1C for 1 hour or until empty";

  private StepParser(
      String text,
      Place place,
      Ratings cell,
      Function<ProfileFile.Request, Drive.Profile> profiles) {
    this.text = text;
    this.place = place;
    this.cell = cell;
    this.profiles = profiles;
    this.tokens = new Tokens(text, this::error);
  }

  /** The step, checked against the cell. */
  static Step parse(
      String text,
      Place place,
      Ratings cell,
      Function<ProfileFile.Request, Drive.Profile> profiles) {
    if (WAIT.matcher(text).matches()) {
      // What follows is for the person to read, so it is not parsed.
      return new Step.Cell(
          Tokens.bounded(text, cause -> new FileFormatException(place, cause)),
          new Drive.Rest(),
          List.of(new End.Resumed()),
          OptionalDouble.empty(),
          place);
    }
    StepParser parser = new StepParser(text, place, cell, profiles);
    Step step = parser.step();
    new StepCheck(cell, parser::error).check(step);
    return step;
  }

  private Step step() {
    if (tokens.sees("Wait")) {
      example = "Wait for a person to move the cell to the other chamber";
      throw error("this waits for 'cellrig resume'. To wait for a time, write 'Rest for 1 hour'");
    }
    String verb = tokens.expect("Charge", "Discharge", "Hold", "Rest", "Follow", "Set");
    if (verb.equals("Set")) {
      return chamber();
    }
    Drive drive =
        switch (verb) {
          case "Charge" -> flow(1);
          case "Discharge" -> flow(-1);
          case "Hold" -> hold();
          case "Follow" -> profile();
          default -> rest();
        };
    List<End> ends =
        drive instanceof Drive.Profile profile && (tokens.atEnd() || tokens.sees("("))
            ? List.of(new End.Time(profile.timesS()[profile.values().length]))
            : ends(Movement.direction(drive));
    OptionalDouble periodS = period();
    tokens.expectEnd();
    return new Step.Cell(text, drive, ends, periodS, place);
  }

  private Drive rest() {
    example = "Rest for 1 hour or until > 3.4 V";
    return new Drive.Rest();
  }

  private Drive flow(int sign) {
    String verb = sign > 0 ? "Charge" : "Discharge";
    String cutOff = sign > 0 ? "full" : "empty";
    example = verb + " at 0.5C for 1 hour or until " + cutOff;
    boolean thenHold = tokens.accept("CC-CV", "CCCV");
    if (thenHold) {
      example = verb + " CC-CV at 0.5C until " + cutOff;
    }
    tokens.expect("at");
    Quantity size =
        thenHold
            ? tokens.quantity(C_RATE, CURRENT)
            : tokens.quantity(C_RATE, CURRENT, POWER, RESISTANCE, VOLTAGE);
    if (size.value() <= 0) {
      throw error("the value must be greater than zero: Charge or Discharge gives the direction");
    }
    if (size.dimension() == VOLTAGE) {
      example = "Hold at 4.2 V until C/20";
      throw error("a constant voltage is a Hold, since the cell decides which way current flows");
    } else if (size.dimension() == RESISTANCE) {
      if (sign > 0) {
        throw error("a resistance can only discharge a cell");
      }
      return new Drive.Resistance(size.value());
    } else if (size.dimension() == POWER) {
      return new Drive.Power(sign * size.value());
    }
    double currentA = sign * size.amperes(cell.capacityAh());
    return thenHold ? new Drive.CurrentThenHold(currentA) : new Drive.Current(currentA);
  }

  private Drive hold() {
    example = "Hold at full for 2 hours or until C/20";
    tokens.expect("at");
    if (tokens.seesQuantity()) {
      return new Drive.Voltage(tokens.positive(VOLTAGE).value());
    } else if (tokens.accept("full")) {
      return new Drive.Voltage(cell.fullV());
    } else if (tokens.accept("empty")) {
      return new Drive.Voltage(cell.emptyV());
    }
    throw tokens.unexpected("a voltage, 'full' or 'empty'", "full", "empty");
  }

  private Drive profile() {
    example = "Follow profile drive.csv for 2 hours or until empty";
    tokens.expect("profile");
    String file = tokens.fileName();
    boolean dischargePositive = tokens.accept("with");
    if (dischargePositive) {
      tokens.expect("discharge");
      tokens.expect("positive");
    }
    double scale = 1;
    if (tokens.accept("scaled")) {
      tokens.expect("by");
      scale = tokens.number();
      if (scale <= 0) {
        throw error(
            "the scale must be greater than zero. 'with discharge positive' flips the sign");
      }
    }
    return profiles.apply(new ProfileFile.Request(file, dischargePositive, scale));
  }

  private Step chamber() {
    example = "Set chamber to 25 degC and soak for 2 hours";
    tokens.expect("chamber");
    tokens.expect("to");
    double temperatureC = tokens.quantity(TEMPERATURE).value();
    double soakS = 0;
    if (!tokens.atEnd()) {
      tokens.expect("and");
      tokens.expect("soak");
      tokens.expect("for");
      soakS = tokens.positive(TIME).value();
    }
    tokens.expectEnd();
    return new Step.Chamber(text, temperatureC, soakS, place);
  }

  private List<End> ends(int direction) {
    List<End> ends = new ArrayList<>();
    String keyword = tokens.expect("for", "until");
    while (true) {
      ends.add(keyword.equals("for") ? amount() : until(direction));
      if (tokens.atEnd() || tokens.sees("(")) {
        return ends;
      }
      if (tokens.sees("at")) {
        example = "Set chamber to 25 degC and soak for 2 hours";
        throw error("'at' cannot follow the ending. A temperature is a step of its own");
      }
      boolean or = tokens.accept("or");
      if (tokens.sees("for", "until")) {
        keyword = tokens.expect("for", "until");
      } else if (!or) {
        throw tokens.unexpected("'or', a (period) or the end of the step", "or", "until", "for");
      }
    }
  }

  private End amount() {
    Quantity amount = tokens.positive(TIME, CHARGE, FRACTION);
    return switch (amount.dimension()) {
      case TIME -> new End.Time(amount.value());
      case CHARGE -> new End.ChargeMoved(amount.value());
      default -> new End.SocMoved(soc(tokens, amount));
    };
  }

  private End until(int direction) {
    List<End> meanings = condition(tokens, cell);
    if (meanings.size() == 1) {
      return meanings.get(0);
    }
    if (direction == 0) {
      throw error("this step has no direction, so the condition needs '>' or '<' before it");
    }
    return meanings.get(direction > 0 ? 0 : 1);
  }

  /** What follows 'until': one end, or the rising and the falling one if it does not say which. */
  static List<End> condition(Tokens tokens, Ratings cell) {
    if (tokens.accept("full")) {
      return List.of(new End.Full());
    } else if (tokens.accept("empty")) {
      return List.of(new End.Empty());
    }
    boolean above = tokens.accept(">", ">=", "above");
    boolean below = !above && tokens.accept("<", "<=", "below");
    if (!tokens.seesQuantity()) {
      throw tokens.unexpected(
          "'full', 'empty', a voltage, a current or an SOC", "full", "empty", "above", "below");
    }
    Quantity level = tokens.quantity(VOLTAGE, CURRENT, C_RATE, FRACTION, CHARGE);
    double value = level.value();
    if (level.dimension() == VOLTAGE || level.dimension() == FRACTION) {
      List<End> both =
          level.dimension() == VOLTAGE
              ? List.of(new End.VoltageAbove(value), new End.VoltageBelow(value))
              : List.of(new End.SocAbove(soc(tokens, level)), new End.SocBelow(value));
      return both.subList(below ? 1 : 0, above ? 1 : 2);
    }
    if (value <= 0) {
      throw tokens.error("a current or a charge ends a step by its size, which must be above zero");
    }
    if (level.dimension() == CHARGE ? below : above) {
      throw tokens.error(
          "a step ends when its current has fallen, or its charge has risen, to a value");
    }
    return List.of(
        level.dimension() == CHARGE
            ? new End.ChargeMoved(value)
            : new End.CurrentBelow(level.amperes(cell.capacityAh())));
  }

  private static double soc(Tokens tokens, Quantity percentage) {
    tokens.expect("SOC");
    if (percentage.value() < 0 || percentage.value() > 1) {
      throw tokens.error("an SOC lies between 0% and 100%");
    }
    return percentage.value();
  }

  private OptionalDouble period() {
    if (!tokens.accept("(")) {
      return OptionalDouble.empty();
    }
    example = "Rest for 3 minutes (1 second period)";
    double periodS = tokens.positive(TIME).value();
    tokens.expect("period");
    tokens.expect(")");
    return OptionalDouble.of(periodS);
  }

  private FileFormatException error(String cause) {
    String stop = cause.endsWith("?") || cause.endsWith(".") ? "" : ".";
    return new FileFormatException(
        place, Spelling.quote(text) + ": " + cause + stop + " Example: " + example);
  }
}
