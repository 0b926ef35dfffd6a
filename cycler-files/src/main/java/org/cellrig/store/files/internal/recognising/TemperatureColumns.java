package org.cellrig.store.files.internal.recognising;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellrig.store.files.internal.readings.Heading;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Unit;

/** Tells temperatures by their words or their unit, where no format lists the heading. */
final class TemperatureColumns {
  private static final Pattern WORD =
      Pattern.compile("(?<!at|con)temp(?!s$|ss$|o$|os$|late|or)|thermo|thermis|^ntc|温度|溫度|온도|темп");
  private static final Pattern UNIT =
      Pattern.compile("(?i)°\\s?[cf]|deg(rees?)?[ _]?[cf].*|celsius|kelvin|fahrenheit|\ufffdc");
  private static final Pattern AIR =
      Pattern.compile("amb|chamber|env|air|room|oven|climat|incubat|kammer|umgeb|环境|環境|周囲|箱|챔버");

  /** Neither the cell's temperature nor the air's. */
  private static final Pattern OTHER =
      Pattern.compile(
          "set|target|soll|limit|delta|δ|diff|rise|rate|dt|circuit|board|cpu|shunt|device|fet|sink|junction|cool|water|plate|alarm|status|flag|unit|raw|adc|coef|comp|range");

  private TemperatureColumns() {}

  static boolean looksLikeOne(Heading heading) {
    return WORD.matcher(name(heading)).find()
        || heading.parts().stream().anyMatch(parts -> UNIT.matcher(parts.unit()).matches());
  }

  private static String name(Heading heading) {
    return heading.parts().isEmpty() ? Heading.name(heading.text()) : heading.parts().get(0).name();
  }

  /** The heading as the cell's temperature or the air's, if its words say that it is that one. */
  static Optional<Header.Match> match(Quantity quantity, Heading heading) {
    String name = name(heading);
    if (!looksLikeOne(heading)
        || OTHER.matcher(name).find()
        || AIR.matcher(name).find() != (quantity == Quantity.AMBIENT)) {
      return Optional.empty();
    }
    // In "Temperature (top)" the brackets hold no unit; in "Temp sensor (V)" they hold another's.
    String unit =
        heading.parts().stream()
            .filter(
                parts ->
                    parts.marked()
                        || heading.text().matches(".*[-_ ]" + Pattern.quote(parts.unit())))
            .map(Heading.Parts::unit)
            .filter(text -> !text.isEmpty() && isUnit(text))
            .findFirst()
            .orElse("");
    return Optional.of(new Header.Match(heading, name, unit, 0));
  }

  private static boolean isUnit(String text) {
    return text.matches("(?i)k?ohms?|k?ω")
        || Stream.of(Quantity.TEMPERATURE, Quantity.VOLTAGE)
            .anyMatch(quantity -> Unit.of(quantity, text).isPresent());
  }
}
