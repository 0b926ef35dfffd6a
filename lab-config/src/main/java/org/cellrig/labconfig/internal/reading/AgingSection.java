package org.cellrig.labconfig.internal.reading;

import static org.cellrig.protocols.text.Dimension.CHARGE;
import static org.cellrig.protocols.text.Dimension.FRACTION;
import static org.cellrig.protocols.text.Dimension.TIME;

import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.internal.ChamberSharing;
import org.cellrig.protocols.Drive;
import org.cellrig.protocols.End;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Protocol;
import org.cellrig.protocols.Step;
import org.cellrig.protocols.text.Fields;
import org.cellrig.protocols.text.Quantity;
import org.cellrig.protocols.text.TextFile;
import org.cellrig.protocols.text.Tokens;
import org.cellrig.protocols.text.Value;

/** The {@code aging} of a campaign file, with the intervals at which a checkup is due. */
record AgingSection(TestSections tests) {
  static final String[] KEYS = {
    "protocol", "with", "steps", "name", "temperature", "soak", "before", "store_at", "rate"
  };

  private static final Pattern CYCLES = Pattern.compile("(?i)([1-9]\\d{0,8}) *cycles?");
  private static final Pattern EQUIVALENT_CYCLES =
      Pattern.compile("(?i)([1-9]\\d{0,8}(?:\\.\\d+)?) *(?:equivalent (?:full )?cycles?|EFC)");
  private static final String INTERVALS =
      "expected '50 cycles', '14 days', '500 Ah' or '100 equivalent cycles', or several joined by 'or'";

  private record Every(OptionalInt cycles, OptionalDouble timeS, OptionalDouble throughputAh) {}

  Campaign.Aging read(Value section, Value checkup, List<Campaign.Test> checkupTests) {
    Optional<Fields> fields =
        Optional.of(section).filter(Value::isMapping).map(value -> value.fields(KEYS));
    Value everyEntry = TestSections.checkupFields(checkup).required("every", "50 cycles");
    Campaign.Aging aging =
        fields.flatMap(all -> all.optional("store_at")).isPresent()
            ? stored(fields.orElseThrow(), everyEntry, checkupTests.get(0))
            : cycled(section, fields, everyEntry);
    Campaign.Test before = aging.before();
    if ((setsTemperature(aging.test()) || (before != null && setsTemperature(before)))
        && !setsTemperature(checkupTests.get(0))) {
      throw checkup.error(
          "aging changes the chamber's temperature, so checkups would not compare unless they set"
              + " their own. Example: temperature: 25 degC");
    }
    return aging;
  }

  private Campaign.Aging cycled(Value section, Optional<Fields> fields, Value everyEntry) {
    Function<String, Optional<Value>> key = name -> fields.flatMap(all -> all.optional(name));
    key.apply("rate")
        .ifPresent(
            rate -> {
              throw rate.error("this is for 'store_at'. A protocol's rates stand under 'with'");
            });
    // In the order in which they run, since the cycles may rely on the SOC that 'before' sets.
    Campaign.Test before =
        key.apply("before")
            .map(
                steps ->
                    tests.checked(
                        tests.protocols().inline("before aging", steps),
                        steps,
                        key.apply("temperature"),
                        key.apply("soak")))
            .orElse(null);
    Protocol protocol =
        fields
            .map(all -> tests.protocol(section, all))
            .orElseGet(() -> tests.protocols().named(section, Optional.empty()));
    Campaign.Test test =
        tests.checked(protocol, section, key.apply("temperature"), key.apply("soak"));
    Every every = every(everyEntry);
    if (every.cycles().isEmpty()
        && every.timeS().isEmpty()
        && Step.leaves(protocol.steps()).stream()
            .noneMatch(
                step -> step instanceof Step.Cell cell && !(cell.drive() instanceof Drive.Rest))) {
      throw everyEntry.error(
          "this aging moves no charge, so a checkup would never be due. Add a time");
    }
    return new Campaign.Aging(
        test, every.cycles(), every.timeS(), every.throughputAh(), before, OptionalDouble.empty());
  }

  private Campaign.Aging stored(Fields fields, Value everyEntry, Campaign.Test firstTest) {
    for (String key : List.of("protocol", "with", "steps", "before")) {
      fields
          .optional(key)
          .ifPresent(
              other -> {
                throw other.error(
                    "this cannot go with 'store_at', which sets the SOC and then only rests");
              });
    }
    Value level = fields.required("store_at", "80% SOC");
    double soc =
        level.read(
            tokens -> {
              double share = tokens.quantity(FRACTION).value();
              tokens.accept("SOC");
              return share;
            });
    if (soc < 0 || soc > 1) {
      throw level.error("an SOC lies between 0% and 100%");
    }
    double timeS =
        every(everyEntry)
            .timeS()
            .orElseThrow(
                () ->
                    everyEntry.error(
                        "a stored cell does no cycles, so it needs a time. Example: every: 50 cycles or 4 weeks"));
    Protocol setting = settingSoc(level, soc, fields.optional("rate"));
    tests.bench().protocol(setting, level.place());
    // At the checkup's temperature, so that the cell is never full and hot unless it is stored so.
    Campaign.Test before = new Campaign.Test(setting, firstTest.temperatureC(), firstTest.soakS());
    Step rest =
        new Step.Cell(
            "Rest (stored at " + FRACTION.format(soc) + " SOC)",
            new Drive.Rest(),
            List.of(new End.Time(timeS)),
            OptionalDouble.empty(),
            level.place());
    Protocol storage =
        new Protocol(fields.optional("name").map(Value::text).orElse("storage"), List.of(rest));
    Campaign.Test test =
        tests.checked(storage, level, fields.optional("temperature"), fields.optional("soak"));
    return new Campaign.Aging(
        test,
        OptionalInt.empty(),
        OptionalDouble.of(timeS),
        OptionalDouble.empty(),
        before,
        OptionalDouble.of(soc));
  }

  /** From full, which is the one state that every checkup's end leads to in the same way. */
  private Protocol settingSoc(Value level, double soc, Optional<Value> rateEntry) {
    rateEntry.ifPresent(value -> value.amperes(tests.bench().type().capacityAh()));
    String rate = rateEntry.map(Value::text).orElse("0.5C");
    String percent = BigDecimal.valueOf(soc).movePointRight(2).stripTrailingZeros().toPlainString();
    String steps =
        "- Charge CC-CV at "
            + rate
            + " until full\n- Rest for 30 minutes\n"
            + (soc == 1
                ? ""
                : "- Discharge at " + rate + " until " + (soc == 0 ? "empty" : percent + "% SOC"));
    try {
      return tests.protocols().inline("set SOC", Value.parse(new TextFile("(store_at)", steps)));
    } catch (FileFormatException e) {
      throw e.usedAt(level.place(), ", where 'rate' can set another current");
    }
  }

  private Every every(Value every) {
    OptionalInt cycles = OptionalInt.empty();
    OptionalDouble timeS = OptionalDouble.empty();
    OptionalDouble throughputAh = OptionalDouble.empty();
    Set<String> kinds = new HashSet<>();
    for (String part : every.text().split("(?i) or ", -1)) {
      Matcher count = CYCLES.matcher(part.strip());
      Matcher equivalent = EQUIVALENT_CYCLES.matcher(part.strip());
      double partAh = Double.POSITIVE_INFINITY;
      String kind;
      if (count.matches()) {
        kind = "cycles";
        cycles = OptionalInt.of(Integer.parseInt(count.group(1)));
      } else if (equivalent.matches()) {
        kind = "equivalent cycles";
        partAh = 2 * tests.bench().type().capacityAh() * Double.parseDouble(equivalent.group(1));
      } else {
        Tokens tokens = new Tokens(part, cause -> every.error(INTERVALS));
        Quantity amount = tokens.positive(TIME, CHARGE);
        tokens.expectEnd();
        kind = amount.dimension().name();
        timeS = amount.dimension() == TIME ? OptionalDouble.of(amount.value()) : timeS;
        partAh = amount.dimension() == CHARGE ? amount.value() : partAh;
      }
      if (!kinds.add(kind)) {
        throw every.error(INTERVALS);
      }
      throughputAh =
          partAh < throughputAh.orElse(Double.POSITIVE_INFINITY)
              ? OptionalDouble.of(partAh)
              : throughputAh;
    }
    return new Every(cycles, timeS, throughputAh);
  }

  private static boolean setsTemperature(Campaign.Test test) {
    return ChamberSharing.temperaturesC(test).findAny().isPresent();
  }
}
