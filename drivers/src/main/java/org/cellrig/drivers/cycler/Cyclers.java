package org.cellrig.drivers.cycler;

import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.cellrig.drivers.FollowedChannel.Row;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setting;

/** The settings and conventions that cyclers share. */
public final class Cyclers {
  public static final Setting MAX_CURRENT =
      Setting.of("max_current", Setting.Kind.AMPERES, "5", "the channels' rating, such as 5 A");
  public static final Setting MAX_VOLTAGE =
      Setting.of("max_voltage", Setting.Kind.VOLTS, "5", "the channels' rating, such as 5 V");
  public static final Setting TEMPERATURE_INPUT =
      Setting.of(
          "temperature_input",
          Setting.Kind.INTEGER,
          "0",
          "which of each channel's auxiliary inputs reads the cell, such as 1; 0 for none");
  public static final Setting PASSWORD =
      Setting.of(
          "password_env",
          Setting.Kind.SECRET,
          null,
          "the environment variable that holds the password, such as CYCLER_PASSWORD");

  private static final AtomicLong LAST_NAME_MS = new AtomicLong();

  private Cyclers() {}

  /** The index on the wire, from 0, of a channel that the maker's software numbers from 1. */
  public static int index(String channel) {
    if (!channel.matches("[1-9]\\d{0,3}")) {
      throw new IllegalArgumentException(
          "'" + channel + "' is not a channel; write its number as the cycler shows it, such as 1");
    }
    return Integer.parseInt(channel) - 1;
  }

  /** The names of so many channels, numbered from 1. */
  public static List<String> names(int count) {
    return IntStream.rangeClosed(1, count).mapToObj(Integer::toString).toList();
  }

  /** A name for a test that cellrig starts, since cyclers refuse one that was used before. */
  public static String newTestName(int index) {
    long stampMs =
        LAST_NAME_MS.updateAndGet(last -> Math.max(last + 1, System.currentTimeMillis()));
    return "cellrig_" + (index + 1) + "_" + stampMs;
  }

  /** The bookmark of a cycler that stores nothing for us, by which a stale reading is known. */
  public static String bookmark(double testTimeS) {
    return Double.toString(testTimeS);
  }

  /** The present reading of such a cycler, as its one new row. */
  public static List<Row> polled(double testTimeS, int step, int cycle, Reading reading) {
    return List.of(new Row(bookmark(testTimeS), testTimeS, step, cycle, false, reading));
  }
}
