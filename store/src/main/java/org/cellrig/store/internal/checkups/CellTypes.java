package org.cellrig.store.internal.checkups;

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
    List<Entry.CellDescribed> cells = cells(study, checkups);
    Map<String, List<String>> byType = byType(cells);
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
      return of(chosen, checkups);
    }
    if (importedBesideCampaign(cells)) {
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

  /** The checkups of each type, by its name. Those of a study of one type have the empty name. */
  public static Map<String, List<Findings>> split(StudyReader study, List<Findings> checkups) {
    List<Entry.CellDescribed> cells = cells(study, checkups);
    Map<String, List<String>> byType = byType(cells);
    if (byType.size() <= 1 || importedBesideCampaign(cells)) {
      return Map.of("", checkups);
    }
    Map<String, List<Findings>> split = new TreeMap<>();
    byType.forEach((type, names) -> split.put(type, of(names, checkups)));
    return split;
  }

  /** Files that were imported beside a campaign have always been fitted with it. */
  private static boolean importedBesideCampaign(List<Entry.CellDescribed> cells) {
    Set<String> types = byType(cells).keySet();
    return types.size() == 2
        && types.contains(UNNAMED)
        && cells.stream().allMatch(it -> it.cellType() == null || !Double.isNaN(it.fullV()));
  }

  private static List<Entry.CellDescribed> cells(StudyReader study, List<Findings> checkups) {
    Set<String> checked = checkups.stream().map(Findings::cell).collect(Collectors.toSet());
    return study.cellDescriptions().stream().filter(it -> checked.contains(it.cell())).toList();
  }

  private static Map<String, List<String>> byType(List<Entry.CellDescribed> cells) {
    return cells.stream()
        .collect(
            Collectors.groupingBy(
                it -> Objects.requireNonNullElse(it.cellType(), UNNAMED),
                TreeMap::new,
                Collectors.mapping(Entry.CellDescribed::cell, Collectors.toList())));
  }

  private static List<Findings> of(List<String> cells, List<Findings> checkups) {
    return checkups.stream().filter(it -> cells.contains(it.cell())).toList();
  }
}
