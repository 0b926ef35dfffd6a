package org.cellrig.store.files;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a person says about a file where the file itself does not. Null means "work it out".
 *
 * @param columns a column's heading, by the name of the quantity that it holds
 * @param units a unit, by the name of the quantity
 * @param encoding a name that Java knows, such as windows-1250
 * @param sheet the name of a workbook's sheet, or of a file in a zip
 * @param channel the channel or test to read, in a file that holds several
 */
public record ReadOptions(
    Map<String, String> columns,
    Map<String, String> units,
    @Nullable Sign positive,
    @Nullable Decimal decimal,
    @Nullable DateOrder dates,
    @Nullable String encoding,
    @Nullable String sheet,
    @Nullable String channel) {
  /** Everything is worked out from the file. */
  public static final ReadOptions DETECT =
      new ReadOptions(Map.of(), Map.of(), null, null, null, null, null);

  public ReadOptions {
    columns = Map.copyOf(columns);
    units = Map.copyOf(units);
  }

  /** Options that name no channel. */
  public ReadOptions(
      Map<String, String> columns,
      Map<String, String> units,
      @Nullable Sign positive,
      @Nullable Decimal decimal,
      @Nullable DateOrder dates,
      @Nullable String encoding,
      @Nullable String sheet) {
    this(columns, units, positive, decimal, dates, encoding, sheet, null);
  }

  /** What a positive current in the file does to the cell. */
  public enum Sign {
    CHARGE,
    DISCHARGE,
    /** The file gives only the size of the current. */
    BOTH
  }

  /** The mark before a number's decimals. */
  public enum Decimal {
    POINT,
    COMMA
  }

  /** The order of day, month and year in a date such as 01/02/03. */
  public enum DateOrder {
    DMY,
    MDY,
    YMD
  }
}
