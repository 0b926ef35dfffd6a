package org.cellrig.store.files.internal.halfcells;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Numbers;
import org.cellrig.store.files.internal.readings.Row;

/**
 * Which columns of a half-cell table hold what, counted from 0.
 *
 * @param amount the capacity or the lithium content, or else the time
 * @param current -1, unless the capacity is to be counted from it and the time
 * @param fraction whether the amount's heading calls it a share of the whole electrode
 * @param width how many fields a row may have
 */
record HalfCellColumns(
    char delimiter, int voltage, int amount, int current, boolean fraction, int width) {
  private static final Pattern VOLTAGE =
      Pattern.compile(
          ".*(volt|potential|spannung|tension|电压).*|(ocv|ocp|ewe|ecell|[uve][np]?)( .*)?|.* oc[vp]( .*)?");
  private static final Pattern FRACTION =
      Pattern.compile(
          ".*(stoich|fraction|normali[sz]ed|lithiation degree|degree of).*|(x|y|sto|theta|θ|so[cl]|dod|lithiation)( .*)?");
  private static final Pattern CAPACITY =
      Pattern.compile(".*(cap|kapaz|charge|lithi|ah\\b|容量).*|q( .*)?");
  private static final Pattern TIME = Pattern.compile("((test|total) ?)?time( s)?|t s");
  private static final Pattern CURRENT = Pattern.compile("(current|i)( [muµμ]?a)?");
  private static final Pattern DERIVATIVE = Pattern.compile("d ?[qvue] ?d ?[qvuet].*|d[qvu]( .*)?");

  /** The columns, if this row is a header. */
  static Optional<HalfCellColumns> named(Row row, Notes notes) {
    for (char delimiter : Row.DELIMITERS.toCharArray()) {
      row.split(delimiter);
      List<String> names = row.texts().stream().map(HalfCellColumns::words).toList();
      boolean sentence = delimiter == ' ' && names.size() > 4;
      List<Integer> voltages = matching(names, VOLTAGE);
      if (sentence || voltages.isEmpty() || numbers(row) > 0) {
        continue;
      }
      List<String> others = new ArrayList<>(names);
      voltages.forEach(column -> others.set(column, ""));
      Optional<HalfCellColumns> found = beside(voltages.get(0), others, delimiter, row.size());
      if (found.isPresent()) {
        if (voltages.size() > 1) {
          notes.warn("of several voltages, " + Notes.quote(row.text(voltages.get(0))) + " is read");
        }
        return found;
      }
    }
    return Optional.empty();
  }

  private static Optional<HalfCellColumns> beside(
      int voltage, List<String> others, char delimiter, int width) {
    List<Integer> fractions = matching(others, FRACTION);
    List<Integer> times = matching(others, TIME);
    List<Integer> currents = matching(others, CURRENT);
    if (fractions.isEmpty() && !times.isEmpty() && !currents.isEmpty()) {
      return Optional.of(
          new HalfCellColumns(delimiter, voltage, times.get(0), currents.get(0), false, width));
    }
    // At the constant current of a half-cell test, time is a scale of capacity too.
    return Stream.of(fractions, matching(others, CAPACITY), times)
        .flatMap(List::stream)
        .findFirst()
        .map(it -> new HalfCellColumns(delimiter, voltage, it, -1, !fractions.isEmpty(), width));
  }

  /** PyBaMM's order, capacity and then voltage, if this row is two numbers and no more. */
  static Optional<HalfCellColumns> unnamed(Row row) {
    for (char delimiter : Row.DELIMITERS.toCharArray()) {
      row.split(delimiter);
      if (row.width() == 2 && numbers(row) == 2) {
        return Optional.of(new HalfCellColumns(delimiter, 1, 0, -1, true, 2));
      }
    }
    return Optional.empty();
  }

  private static long numbers(Row row) {
    return row.texts().stream().filter(text -> !Double.isNaN(Numbers.either(text))).count();
  }

  private static List<Integer> matching(List<String> names, Pattern pattern) {
    return IntStream.range(0, names.size())
        .filter(k -> pattern.matcher(names.get(k)).matches())
        .filter(k -> !DERIVATIVE.matcher(names.get(k)).matches())
        .boxed()
        .toList();
  }

  private static String words(String heading) {
    String start = heading.substring(0, Math.min(heading.length(), 100));
    return start.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\d]+", " ").strip();
  }
}
