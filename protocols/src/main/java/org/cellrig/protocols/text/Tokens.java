package org.cellrig.protocols.text;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.cellrig.protocols.FileFormatException;

/** Splits a line into numbers, words and symbols, and reads them from left to right. */
public final class Tokens {
  private static final int LONGEST_LINE = 1000;
  private static final double LARGEST = 1e12;
  private static final double SMALLEST = 1e-15;
  private static final String NUMBER = "[+-]?(?:\\d+\\.?\\d*|\\.\\d+)(?:[eE][+-]?\\d{1,3})?";
  private static final String WORD = "[\\p{L}\u00b0]+(?:[-.]\\p{L}+){0,2}";
  private static final Pattern TOKEN =
      Pattern.compile("\\s*(" + NUMBER + "|" + WORD + "|[<>]=?|\\S)");
  private static final Pattern IS_NUMBER = Pattern.compile(NUMBER);
  private static final Pattern DECIMAL_COMMA = Pattern.compile(",\\d");
  private static final Pattern FILE_NAME =
      Pattern.compile("\\s*(?:\"([^\"]+)\"|'([^']+)'|(?i:(\\S.*?\\.(?:csv|tsv|txt)))(?!\\S))");

  private final String text;
  private final Function<String, FileFormatException> errors;
  private int position;

  /** Starts at the left. {@code errors} adds the place to a cause. */
  public Tokens(String text, Function<String, FileFormatException> errors) {
    this.text = bounded(text, errors);
    this.errors = errors;
  }

  /** The text, if it is no longer than a step or a value may be. */
  public static String bounded(String text, Function<String, FileFormatException> errors) {
    if (text.length() > LONGEST_LINE) {
      throw errors.apply("this is longer than the limit of " + LONGEST_LINE + " characters");
    }
    return text;
  }

  public FileFormatException error(String cause) {
    return errors.apply(cause);
  }

  public boolean atEnd() {
    return peek().isEmpty();
  }

  /** Whether one of these comes next, in any letter case. */
  public boolean sees(String... words) {
    return Arrays.stream(words).anyMatch(peek()::equalsIgnoreCase);
  }

  /** Takes the next token if it is one of these. */
  public boolean accept(String... words) {
    boolean seen = sees(words);
    if (seen) {
      next();
    }
    return seen;
  }

  /** Takes the next token, which must be one of these, and returns it as spelled here. */
  public String expect(String... words) {
    for (String word : words) {
      if (accept(word)) {
        return word;
      }
    }
    String wanted = Arrays.stream(words).map(Spelling::quote).collect(Collectors.joining(" or "));
    throw unexpected(wanted, words);
  }

  public void expectEnd() {
    if (!atEnd()) {
      throw unexpected("nothing more");
    }
  }

  /** The error for the token that comes next, with the nearest of the known words. */
  public FileFormatException unexpected(String wanted, String... known) {
    String found = atEnd() ? "nothing" : Spelling.quote(peek());
    String hint = Spelling.suggestion(peek(), List.of(known));
    return error(("expected " + wanted + ", but found " + found + ". " + hint).strip());
  }

  public boolean seesQuantity() {
    return seesNumber() || sees("C");
  }

  /** A file name: in quotes, or else up to the ending of a table file. */
  public String fileName() {
    Matcher name = FILE_NAME.matcher(text).region(position, text.length());
    if (!name.lookingAt()) {
      throw unexpected("the name of a .csv file");
    }
    position = name.end();
    return name.group(name.group(1) != null ? 1 : name.group(2) != null ? 2 : 3);
  }

  /** A number without a unit. */
  public double number() {
    return inRange(decimal("a number").doubleValue());
  }

  /** A quantity that is greater than zero. */
  public Quantity positive(Dimension... allowed) {
    Quantity quantity = quantity(allowed);
    if (quantity.value() <= 0) {
      throw error(quantity.dimension().noun() + " must be greater than zero here");
    }
    return quantity;
  }

  /** A number with its unit, or a C-rate such as C/20, of one of these dimensions. */
  public Quantity quantity(Dimension... allowed) {
    List<Dimension> dimensions = List.of(allowed);
    String wanted =
        dimensions.stream().map(Dimension::description).collect(Collectors.joining(", or "));
    boolean bareRate = sees("C");
    BigDecimal number = bareRate ? BigDecimal.ONE : decimal(wanted);
    Unit unit = unit(dimensions, wanted);
    double value = unit.convert(number);
    Dimension dimension = unit.dimension();
    if (dimension == Dimension.C_RATE && accept("/")) {
      value /= decimal("a number, as in C/20").doubleValue();
    } else if (bareRate) {
      throw error("a C-rate is written 2C for two times the capacity, or C/2 for half of it");
    } else if (dimension == Dimension.TEMPERATURE && accept("/")) {
      value *= 60 / unit(List.of(Dimension.TIME), "a unit of time").convert(BigDecimal.ONE);
      dimension = Dimension.HEATING_RATE;
    } else if (dimension == Dimension.TIME) {
      value += smallerTimes(unit, value);
    }
    if (!dimensions.contains(dimension)) {
      throw error("expected " + wanted + ", but found " + dimension.noun());
    }
    return new Quantity(inRange(value), dimension);
  }

  /** The rest of a time such as 1 hour 30 minutes. */
  private double smallerTimes(Unit first, double firstS) {
    double sumS = 0;
    Unit last = first;
    while (seesNumber()) {
      BigDecimal number = decimal("a number");
      Unit unit = unit(List.of(Dimension.TIME), Dimension.TIME.description());
      if (unit.dimension() != Dimension.TIME
          || unit.factor().compareTo(last.factor()) >= 0
          || number.signum() < 0
          || firstS < 0) {
        throw error("a time in parts goes from large units to small, as in 1 hour 30 minutes");
      }
      sumS += unit.convert(number);
      last = unit;
    }
    return sumS;
  }

  private Unit unit(List<Dimension> dimensions, String wanted) {
    if (atEnd() || sees("for", "until", "or", "and", "period", "(", ")")) {
      throw error("a number needs its unit: expected " + wanted);
    }
    boolean thermal =
        dimensions.contains(Dimension.TEMPERATURE) || dimensions.contains(Dimension.HEATING_RATE);
    String name = next();
    // Where no C-rate can stand, 25 C and 25 deg C can only be Celsius.
    if (thermal
        && (name.equalsIgnoreCase("C") || (name.matches("(?i)deg|\u00b0") && accept("C")))) {
      name = "degC";
    }
    Optional<Unit> unit = Unit.named(name);
    if (unit.isEmpty()) {
      List<String> known = dimensions.stream().flatMap(each -> each.units().stream()).toList();
      throw error(Spelling.unknown("unit", name, known));
    }
    return unit.get();
  }

  private BigDecimal decimal(String wanted) {
    if (!seesNumber()) {
      throw unexpected(wanted);
    }
    BigDecimal number = new BigDecimal(next());
    if (DECIMAL_COMMA.matcher(text).region(position, text.length()).lookingAt()) {
      throw error("write numbers with a decimal point and no comma, as in 2.5 or 2500");
    }
    return number;
  }

  private double inRange(double value) {
    if (!(Math.abs(value) <= LARGEST) || (value != 0 && Math.abs(value) < SMALLEST)) {
      throw error("a number is too large or too small to be meant");
    }
    return value;
  }

  private boolean seesNumber() {
    return IS_NUMBER.matcher(peek()).matches();
  }

  private String peek() {
    Matcher token = TOKEN.matcher(text).region(position, text.length());
    return token.lookingAt() ? token.group(1) : "";
  }

  private String next() {
    String token = peek();
    position = text.indexOf(token, position) + token.length();
    return token;
  }
}
