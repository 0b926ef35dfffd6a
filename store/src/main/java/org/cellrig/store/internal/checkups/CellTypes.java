package org.cellrig.store.internal.checkups;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.cellrig.estimation.EstimationException;
import org.cellrig.estimation.signal.Findings;
import org.cellrig.store.Entry;
import org.cellrig.store.StudyReader;
import org.jspecify.annotations.Nullable;

/** Picks the checkups of one type of cell, since a model holds for one type alone. */
public final class CellTypes {
  /** What the type of cells that were given none is called. */
  public static final String UNNAMED = "unnamed";

  private CellTypes() {}

  /**
   * Those of these checkups that are of a type.
   *
   * @param type null if there is to be only one
   * @throws EstimationException if there is no such type, or several and none is named
   */
  public static List<Findings> select(
      StudyReader study, List<Findings> checkups, @Nullable String type, Consumer<String> warn) {
    Set<String> checked = checkups.stream().map(Findings::cell).collect(Collectors.toSet());
    List<Entry.CellDescribed> cells =
        study.cellDescriptions().stream().filter(it -> checked.contains(it.cell())).toList();
    Map<String, List<String>> byType = new TreeMap<>();
    cells.forEach(
        it ->
            byType
                .computeIfAbsent(
                    Objects.requireNonNullElse(it.cellType(), UNNAMED), name -> new ArrayList<>())
                .add(it.cell()));
    String choices =
        byType.entrySet().stream()
            .map(it -> it.getKey() + " (" + String.join(", ", it.getValue()) + ")")
            .collect(Collectors.joining("; "));
    if (type != null) {
      List<String> chosen = byType.get(type);
      if (chosen == null) {
        throw new EstimationException(
            "no cell of the type "
                + type
                + " has checkups"
                + (choices.isEmpty() ? "" : ". The types are: " + choices));
      }
      return checkups.stream().filter(it -> chosen.contains(it.cell())).toList();
    }
    if (byType.size() == 2
        && byType.containsKey(UNNAMED)
        && cells.stream().allMatch(it -> it.cellType() == null || !Double.isNaN(it.fullV()))) {
      // Files that were imported beside a campaign have always been fitted with it.
      warn.accept(
          "the imported cells have no type, and are taken to be of the campaign's: "
              + choices
              + ". If they are not, choose one with --cell-type");
    } else if (byType.size() > 1) {
      throw new EstimationException(
          "it holds "
              + byType.size()
              + " types of cell, and a model is of one. Choose it with --cell-type: "
              + choices);
    }
    return checkups;
  }
}
