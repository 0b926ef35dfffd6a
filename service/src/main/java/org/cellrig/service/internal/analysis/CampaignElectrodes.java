package org.cellrig.service.internal.analysis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.cellrig.estimation.internal.modes.Electrodes;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.CellType;
import org.cellrig.protocols.text.TextFile;
import org.cellrig.store.Entry;
import org.cellrig.store.files.internal.halfcells.HalfCellFile;
import org.cellrig.store.internal.electrodes.StudyElectrodes;

/** The electrode curves that a campaign names. */
public final class CampaignElectrodes {
  private CampaignElectrodes() {}

  /** Reads them, and gives the entries by which a study remembers each cell's. */
  public static List<Entry> entries(Campaign campaign, Consumer<String> warnings) {
    Map<CellType.HalfCells, Electrodes> read = new HashMap<>();
    List<Entry> entries = new ArrayList<>();
    for (Campaign.Cell cell : campaign.cells()) {
      CellType.HalfCells files = campaign.planOf(cell).cellType().electrodes();
      if (files != null) {
        Electrodes electrodes =
            read.computeIfAbsent(
                files,
                it -> StudyElectrodes.of(parse(it.negative()), parse(it.positive()), warnings));
        entries.add(StudyElectrodes.ofCell(cell.name(), electrodes));
      }
    }
    return entries;
  }

  private static HalfCellFile parse(TextFile file) {
    return HalfCellFile.parse(file.name(), file.text());
  }
}
