package org.cellrig.service.internal.report;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.cellrig.service.internal.figure.Text;

/**
 * Rows of text under their headings.
 *
 * @param marked picks the rows that stand out
 */
record Table(List<String> headings, List<List<String>> rows, Predicate<List<String>> marked) {
  Table(List<String> headings, List<List<String>> rows) {
    this(headings, rows, row -> false);
  }

  /** A row for each item. */
  static <T> Table of(Collection<T> items, Function<T, List<String>> row, String... headings) {
    return new Table(List.of(headings), items.stream().map(row).toList());
  }

  /** The same, less the columns that say nothing in any row. */
  Table withoutEmptyColumns() {
    int[] kept =
        IntStream.range(0, headings.size())
            .filter(k -> rows.stream().anyMatch(row -> says(row.get(k))))
            .toArray();
    UnaryOperator<List<String>> narrow = row -> Arrays.stream(kept).mapToObj(row::get).toList();
    return new Table(narrow.apply(headings), rows.stream().map(narrow).toList(), marked);
  }

  private static boolean says(String field) {
    return !field.isEmpty() && !field.equals(Text.UNKNOWN);
  }
}
