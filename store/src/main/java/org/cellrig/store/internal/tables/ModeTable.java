package org.cellrig.store.internal.tables;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.internal.modes.CheckupModes;
import org.cellrig.estimation.internal.modes.Mode;

/** Degradation modes as flat rows, alike in CSV and in JSON. */
public final class ModeTable {
  private static final String HEADINGS =
      "cell checkup lli lam_negative lam_positive rmse_v lli_low lli_high lam_negative_low"
          + " lam_negative_high lam_positive_low lam_positive_high soh lithium_ah negative_ah"
          + " positive_ah test remarks";

  private ModeTable() {}

  /** A checkup's values by their headings, in order. */
  public static Map<String, Object> row(CheckupModes of) {
    List<Object> values = new ArrayList<>(List.of(of.cell(), of.checkup()));
    List<Mode> modes = List.of(of.lli(), of.lamNegative(), of.lamPositive());
    modes.forEach(mode -> values.add(mode.value()));
    values.add(of.rmseV());
    modes.forEach(mode -> values.addAll(List.of(mode.low(), mode.high())));
    values.addAll(List.of(of.soh(), of.lithiumAh(), of.negativeAh(), of.positiveAh()));
    values.addAll(List.of(of.test(), String.join("; ", of.remarks())));
    Map<String, Object> row = new LinkedHashMap<>();
    for (String heading : HEADINGS.split(" ", -1)) {
      row.put(heading, values.get(row.size()));
    }
    return row;
  }

  public static void write(List<CheckupModes> modes, Writer out) throws IOException {
    List<String> cells = modes.stream().map(CheckupModes::cell).toList();
    Csv table = Csv.forSpreadsheet(out, cells, HEADINGS.split(" ", -1));
    modes.forEach(it -> table.row(row(it).values().toArray()));
  }
}
