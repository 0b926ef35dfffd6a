package org.cellrig.store.files.internal.recognising;

import java.util.List;
import java.util.Optional;
import org.cellrig.store.files.internal.readings.Heading;
import org.cellrig.store.files.internal.readings.Labels;
import org.cellrig.store.files.internal.readings.Numbers;
import org.cellrig.store.files.internal.readings.Quantity;
import org.cellrig.store.files.internal.readings.Row;

/**
 * Neware's nested layout: a row for each cycle, under it an indented row for each step, and under
 * that the records, indented further, which take their cycle and step from the rows above.
 */
final class Nesting {
  private final int recordIndent;
  private final boolean hasCycles;
  private double cycle = Double.NaN;
  private int step;
  private String state = "";

  private Nesting(int recordIndent, boolean hasCycles) {
    this.recordIndent = recordIndent;
    this.hasCycles = hasCycles;
  }

  /** The nesting of a table, if less indented headers for cycles or steps stand above its own. */
  static Optional<Nesting> of(Header header, List<Row> above) {
    int indent = (int) header.texts().stream().takeWhile(String::isEmpty).count();
    boolean cycles = indent == 2 && header.format().equals(Format.NEWARE);
    boolean steps = false;
    for (Row row : above) {
      if (row.indent() < indent && row.width() > row.indent() + 1) {
        String first = row.text(row.indent());
        cycles |= Format.NEWARE.rank(Quantity.CYCLE, Heading.name(first)) >= 0;
        steps |= Format.NEWARE.rank(Quantity.STEP, Heading.name(first)) >= 0;
      }
    }
    return cycles || steps ? Optional.of(new Nesting(indent, cycles)) : Optional.empty();
  }

  boolean isRecord(Row row) {
    return row.indent() >= recordIndent;
  }

  /** Takes note of a cycle's or a step's row. The first cycle's row also holds its first step. */
  void enter(Row row) {
    if (hasCycles && row.indent() == 0) {
      cycle = Numbers.either(row.text(0));
    }
    step++;
    state = row.texts().stream().filter(text -> Labels.direction(text) != 0).findFirst().orElse("");
  }

  double cycle() {
    return cycle;
  }

  int step() {
    return step;
  }

  String state() {
    return state;
  }
}
