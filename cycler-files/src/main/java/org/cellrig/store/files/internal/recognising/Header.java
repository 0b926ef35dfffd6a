package org.cellrig.store.files.internal.recognising;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.cellrig.store.files.internal.readings.Heading;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Unit;

/** A line taken as a table's header, and the columns in it that could hold each quantity. */
record Header(
    long line,
    char delimiter,
    Format format,
    List<Heading> headings,
    Map<Quantity, String> chosen) {

  /** Names that say too little without a unit. */
  private static final Set<String> VAGUE = Set.of("e", "test", "step", "tension");

  /** A column that could hold a quantity; its unit is empty where the header gives none. */
  record Match(Heading heading, String name, String unit, int rank) {}

  /** Reads a row's headings, with a row of units, which may be empty. */
  static Header of(
      long line,
      char delimiter,
      Optional<Format> titled,
      List<String> texts,
      List<String> units,
      Map<Quantity, String> chosen) {
    List<Heading> headings = new ArrayList<>();
    for (int column = 0; column < texts.size(); column++) {
      headings.add(
          Heading.of(column, texts.get(column), column < units.size() ? units.get(column) : ""));
    }
    return new Header(
        line, delimiter, titled.orElseGet(() -> Format.byHeadings(texts)), headings, chosen);
  }

  List<String> texts() {
    return headings.stream().map(Heading::text).toList();
  }

  /** Those of time, voltage and current that no column holds. */
  List<Quantity> missing() {
    List<Quantity> missing = new ArrayList<>();
    if (!has(Quantity.TIME) && !has(Quantity.STEP_TIME) && !has(Quantity.DATE)) {
      missing.add(Quantity.TIME);
    }
    if (!has(Quantity.VOLTAGE)) {
      missing.add(Quantity.VOLTAGE);
    }
    // BioLogic's default export of some techniques has the charge but not the current.
    boolean implied = format.equals(Format.BIOLOGIC) && has(Quantity.CAPACITY);
    boolean split = has(Quantity.CHARGE_CURRENT) && has(Quantity.DISCHARGE_CURRENT);
    if (!has(Quantity.CURRENT) && !implied && !split && !isDeclined(Quantity.CURRENT)) {
      missing.add(Quantity.CURRENT);
    }
    return missing;
  }

  boolean isDeclined(Quantity quantity) {
    return Quantity.NONE.equalsIgnoreCase(chosen.get(quantity));
  }

  /** Whether a person has named this column for some quantity. */
  boolean isChosen(Heading heading) {
    return chosen.values().stream().anyMatch(name -> find(name).equals(Optional.of(heading)));
  }

  boolean has(Quantity quantity) {
    return !matches(quantity).isEmpty();
  }

  /** The columns that could hold a quantity, best first. */
  List<Match> matches(Quantity quantity) {
    String wanted = chosen.get(quantity);
    if (wanted != null) {
      return find(wanted).map(heading -> asChosen(quantity, heading)).stream().toList();
    }
    List<Heading> taken = chosen.values().stream().flatMap(name -> find(name).stream()).toList();
    return headings.stream()
        .filter(heading -> !taken.contains(heading))
        .flatMap(heading -> match(quantity, heading).stream())
        .sorted(Comparator.comparingInt(Match::rank))
        .toList();
  }

  /** The column that a person means: by its heading, by that without its unit, or by number. */
  private Optional<Heading> find(String wanted) {
    if (wanted.equalsIgnoreCase(Quantity.NONE)) {
      return Optional.empty();
    }
    String name = Heading.name(wanted);
    if (wanted.matches("\\d{1,4}")) {
      return headings.stream().filter(h -> h.column() + 1 == Integer.parseInt(wanted)).findFirst();
    }
    return headings.stream()
        .filter(heading -> heading.text().equals(wanted.strip()))
        .findFirst()
        .or(() -> headings.stream().filter(h -> Heading.name(h.text()).equals(name)).findFirst())
        .or(
            () ->
                headings.stream()
                    .filter(h -> !h.parts().isEmpty() && h.parts().get(0).name().equals(name))
                    .findFirst());
  }

  private Match asChosen(Quantity quantity, Heading heading) {
    Optional<Match> known = match(quantity, heading);
    if (known.isPresent()) {
      return known.get();
    }
    String text = heading.text();
    for (Heading.Parts parts : heading.parts()) {
      String unit = parts.unit();
      boolean lastWord = text.endsWith("_" + unit) || text.endsWith(" " + unit);
      if (!unit.isEmpty() && (parts.marked() || (lastWord && isUnit(quantity, unit)))) {
        return new Match(heading, parts.name(), unit, 0);
      }
    }
    return new Match(heading, text, "", 0);
  }

  private Optional<Match> match(Quantity quantity, Heading heading) {
    return heading.parts().stream()
        .flatMap(parts -> match(quantity, heading, parts).stream())
        .min(Comparator.comparingInt(Match::rank));
  }

  /** Ranks by name, then a stated unit above none. A unit that is not understood comes last. */
  private Optional<Match> match(Quantity quantity, Heading heading, Heading.Parts parts) {
    String name = parts.name();
    int place = format.rank(quantity, name);
    if (place < 0) {
      return Optional.empty();
    }
    String unit = parts.unit();
    if (!quantity.hasUnit()) {
      boolean fits =
          quantity == Quantity.DATE
              ? unit.isEmpty() || parts.marked() || isUnit(Quantity.TIME, unit)
              : unit.isEmpty() || (parts.marked() && !isUnit(Quantity.TIME, unit));
      int rank = 3 * place + (unit.isEmpty() ? 1 : 0);
      return fits ? Optional.of(new Match(heading, name, unit, rank)) : Optional.empty();
    }
    if (unit.isEmpty()) {
      // "Amps" and "mAmp-hr" are their own units. A capital T is seldom the time.
      boolean named = name.length() > 1 && !quantity.isTemperature() && isUnit(quantity, name);
      boolean vague = VAGUE.contains(name) || (quantity.isTemperature() && name.equals("t"));
      int rank = 3 * place + (named ? 0 : heading.text().equals("T") ? 2 : 1);
      return vague
          ? Optional.empty()
          : Optional.of(new Match(heading, name, named ? name : "", rank));
    }
    if (isUnit(quantity, unit)) {
      return Optional.of(new Match(heading, name, unit, 3 * place));
    }
    boolean telling = parts.marked() && !name.equals("t") && !VAGUE.contains(name);
    return telling ? Optional.of(new Match(heading, name, unit, 1000 + place)) : Optional.empty();
  }

  private static boolean isUnit(Quantity quantity, String unit) {
    return quantity.hasUnit() && Unit.of(quantity, unit).isPresent();
  }
}
