package org.cellrig.scheduler.internal.refit;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;

/** The cells that share a model. They may be in several groups of the campaign. */
public record CellsOfType(CellType type, List<String> cells) {
  public CellsOfType {
    cells = List.copyOf(cells);
  }

  /** A campaign's cells, by the name of their type. */
  public static List<CellsOfType> of(Campaign campaign) {
    Map<String, CellType> types = new LinkedHashMap<>();
    Map<String, List<String>> cells = new LinkedHashMap<>();
    for (Campaign.Cell cell : campaign.cells()) {
      CellType type = campaign.planOf(cell).cellType();
      types.putIfAbsent(type.name(), type);
      cells.computeIfAbsent(type.name(), name -> new ArrayList<>()).add(cell.name());
    }
    return types.values().stream()
        .map(type -> new CellsOfType(type, cells.getOrDefault(type.name(), List.of())))
        .toList();
  }
}
