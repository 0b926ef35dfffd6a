package org.cellrig.store.files.internal.following;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.cellrig.drivers.Capabilities;
import org.cellrig.drivers.Driver;
import org.cellrig.drivers.DriverContext;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setting;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.ReadOptions.DateOrder;
import org.cellrig.store.files.ReadOptions.Decimal;
import org.cellrig.store.files.ReadOptions.Sign;
import org.cellrig.store.files.internal.readings.Notes;
import org.cellrig.store.files.internal.readings.Quantity;
import org.jspecify.annotations.Nullable;

/** Any cycler whose files cellrig can read. A channel's name is a pattern for its files' names. */
public final class FolderDriver implements Driver {
  static final Setting PATH =
      new Setting(
          "path",
          Setting.Kind.FOLDER,
          true,
          null,
          List.of(),
          "the folder that the cycler's software writes to, such as D:\\exports");
  static final Setting STOPPED_AFTER =
      Setting.of(
          "stopped_after",
          Setting.Kind.SECONDS,
          "900",
          "how long a file may go without a new row, such as 2 hours");
  static final Setting TIMEOUT =
      Setting.of(
          "timeout", Setting.Kind.SECONDS, "60", "how long reading a file may take, such as 5 min");

  private static final Setting COLUMNS =
      text("columns", "as --column, such as current=I_shunt; temperature=T2");
  private static final Setting UNITS = text("units", "as --unit, such as current=mA; time=min");
  private static final Setting POSITIVE =
      Setting.choice(
          "positive",
          "what a positive current in the files does",
          "detect",
          "charge",
          "discharge",
          "both");
  private static final Setting DECIMAL =
      Setting.choice("decimal", "the decimal mark", "detect", "point", "comma");
  private static final Setting DATES =
      Setting.choice("dates", "the order within a date", "detect", "dmy", "mdy", "ymd");
  private static final Setting ENCODING =
      text("encoding", "the files' code page, such as windows-1250");
  private static final Setting SHEET = text("sheet", "the sheet of a workbook, such as record");

  private static Setting text(String key, String help) {
    return Setting.of(key, Setting.Kind.TEXT, null, help);
  }

  @Override
  public String name() {
    return "folder";
  }

  @Override
  public List<Setting> settings() {
    return List.of(
        PATH, STOPPED_AFTER, COLUMNS, UNITS, POSITIVE, DECIMAL, DATES, ENCODING, SHEET, TIMEOUT);
  }

  @Override
  public void check(InstrumentConfig config) {
    config.channels().forEach(NamePattern::of);
    options(config);
  }

  /** A file tells nothing of its cycler's ratings, and the cycler's own schedule has the limits. */
  @Override
  public Capabilities capabilities(InstrumentConfig config) {
    return new Capabilities.Cycler(
        false,
        true,
        -1000,
        1000,
        10_000,
        1,
        1,
        /* measuresTemperature= */ true,
        Capabilities.IfHostDies.VOLTAGE_IS_BOUNDED);
  }

  @Override
  public Instrument create(InstrumentConfig config, DriverContext context) {
    return new Folder(config, () -> System.nanoTime() / 1e9);
  }

  static ReadOptions options(InstrumentConfig config) {
    return new ReadOptions(
        pairs(COLUMNS, config),
        pairs(UNITS, config),
        choice(POSITIVE, Sign.class, config),
        choice(DECIMAL, Decimal.class, config),
        choice(DATES, DateOrder.class, config),
        config.settings().get(ENCODING.key()),
        config.settings().get(SHEET.key()));
  }

  private static <E extends Enum<E>> @Nullable E choice(
      Setting setting, Class<E> type, InstrumentConfig config) {
    String word = setting.text(config);
    return word.equals(setting.fallback())
        ? null
        : Enum.valueOf(type, word.toUpperCase(Locale.ROOT));
  }

  private static Map<String, String> pairs(Setting setting, InstrumentConfig config) {
    Map<String, String> pairs = new HashMap<>();
    for (String pair : setting.text(config).split("[;,]\\s*(?=[-\\w]+\\s*=)", -1)) {
      String[] sides = pair.split("=", 2);
      if (sides.length == 2 && Quantity.byFlag(sides[0]).isPresent()) {
        pairs.put(sides[0].strip(), sides[1].strip());
      } else if (!pair.isBlank()) {
        throw new IllegalArgumentException(
            setting.key()
                + ": "
                + Notes.quote(pair)
                + " does not begin with a quantity and =. Write it "
                + setting.help());
      }
    }
    return pairs;
  }
}
