package org.cellrig.store.files.internal.formats;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.cellrig.store.files.internal.readings.Column;
import org.cellrig.store.files.internal.readings.Field;
import org.cellrig.store.files.internal.readings.Limits;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Readings;

/**
 * Picks the cell's temperature from a file's auxiliary channels, which are named T1, T2 and so on.
 */
public final class Sensors {
  private final Readings readings;
  private final Source source;
  private final Notes notes;

  /** The channels in order, and whether each ever gives a temperature other than 0. */
  private final SortedMap<Integer, Boolean> connected = new TreeMap<>();

  private int lastRow;

  /** Goes through a file's temperatures, as often as it is asked to. */
  public interface Source {
    void scan(Sink sink) throws IOException;
  }

  /** Takes one channel's temperature for the row with this number. */
  public interface Sink {
    void accept(int channel, long record, double celsius);
  }

  Sensors(Readings readings, Source source, Notes notes) {
    this.readings = readings;
    this.source = source;
    this.notes = notes;
  }

  /** Reads the channels that a person names, or else the first that is connected. */
  void read(Optional<String> cell, Optional<String> ambient) throws IOException {
    source.scan(
        (channel, record, celsius) -> {
          connected.merge(
              channel, celsius != 0 && Quantity.isPossibleTemperature(celsius), Boolean::logicalOr);
          if (connected.size() > Limits.SENSORS) {
            throw notes.error(
                "it has more than the limit of " + Limits.SENSORS + " auxiliary channels");
          }
        });
    List<Integer> channels = List.copyOf(connected.keySet());
    List<String> names = IntStream.rangeClosed(1, channels.size()).mapToObj(n -> "T" + n).toList();
    List<String> live =
        IntStream.range(0, names.size())
            .filter(n -> Boolean.TRUE.equals(connected.get(channels.get(n))))
            .mapToObj(names::get)
            .filter(name -> !name.equalsIgnoreCase(ambient.orElse("")))
            .toList();
    if (cell.isEmpty() && live.size() > 1) {
      notes.warn(
          "the temperature is that of "
              + live.get(0)
              + ", and "
              + String.join(", ", live.subList(1, live.size()))
              + " went unread; --column temperature="
              + live.get(1)
              + " picks another");
    } else if (cell.isEmpty() && live.isEmpty() && ambient.isEmpty() && !names.isEmpty()) {
      notes.warn("no auxiliary channel gives a temperature, as if no sensor were connected");
    }
    fill(Quantity.TEMPERATURE, cell.or(() -> live.stream().findFirst()), names, channels);
    fill(Quantity.AMBIENT, ambient, names, channels);
  }

  private void fill(
      Quantity quantity, Optional<String> wanted, List<String> names, List<Integer> channels)
      throws IOException {
    if (wanted.isEmpty() || wanted.get().equalsIgnoreCase(Quantity.NONE)) {
      return;
    }
    String name = wanted.get().toUpperCase(Locale.ROOT);
    if (!names.contains(name)) {
      throw notes.error(
          "no channel is named "
              + Notes.quote(wanted.get())
              + ", as --column "
              + quantity.flag()
              + " says. It has "
              + (names.isEmpty() ? "no temperatures" : String.join(", ", names)));
    }
    int chosen = channels.get(names.indexOf(name));
    Column column = readings.add(quantity);
    readings.map(quantity, zero -> Double.NaN);
    readings.describe(quantity, name, Field.Origin.FILE);
    source.scan(
        (channel, record, celsius) -> {
          int row = channel == chosen ? rowOf(record) : -1;
          if (row >= 0) {
            column.set(row, celsius);
          }
        });
  }

  /** The row with this number, or -1. It is nearly always as far from the last as its number is. */
  private int rowOf(long record) {
    int low = 0;
    int high = readings.size() - 1;
    int guess = (int) Math.max(low, Math.min(high, lastRow + record - readings.line(lastRow)));
    for (; low <= high; guess = (low + high) >>> 1) {
      long number = readings.line(guess);
      if (number == record) {
        lastRow = guess;
        return guess;
      }
      low = number < record ? guess + 1 : low;
      high = number > record ? guess - 1 : high;
    }
    return -1;
  }
}
