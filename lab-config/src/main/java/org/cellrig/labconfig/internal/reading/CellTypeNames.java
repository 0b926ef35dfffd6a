package org.cellrig.labconfig.internal.reading;

import static org.cellrig.protocols.text.Dimension.CHARGE;
import static org.cellrig.protocols.text.Dimension.VOLTAGE;

import java.util.HashMap;
import java.util.Map;
import org.cellrig.labconfig.CellType;

/**
 * Gives each cell type of a campaign a name of its own, since fits are kept apart by that name.
 * Groups that differ only in their trip limits have the same type.
 */
final class CellTypeNames {
  private final Map<String, CellType> first = new HashMap<>();

  CellType distinct(CellType type) {
    CellType other = first.computeIfAbsent(type.name(), name -> type);
    if (other.capacityAh() == type.capacityAh()
        && other.fullV() == type.fullV()
        && other.emptyV() == type.emptyV()) {
      return type;
    }
    String name =
        "%s (%s, %s to %s)"
            .formatted(
                type.name(),
                CHARGE.format(type.capacityAh()),
                VOLTAGE.format(type.emptyV()),
                VOLTAGE.format(type.fullV()));
    return new CellType(
        name,
        type.capacityAh(),
        type.fullV(),
        type.emptyV(),
        type.taperA(),
        type.trip(),
        type.electrodes());
  }
}
