package org.cellrig.scheduler.internal.cell;

import java.nio.file.Path;
import java.util.Map;
import org.cellrig.labconfig.Campaign;
import org.cellrig.labconfig.internal.reading.CampaignReader;
import org.cellrig.protocols.text.Sources;

/**
 * A protocol that a person has asked one cell to run once.
 *
 * @param sources its files as they were then, so that it can be read again after a restart
 */
public record ExtraTest(String protocol, Map<String, String> sources) {
  /** The protocol, checked against the cell's present plan. */
  public Campaign.Test read(Campaign plan, Campaign.Cell cell, Path campaignFile) {
    return CampaignReader.readTest(plan, cell, protocol, Sources.stored(campaignFile, sources));
  }
}
