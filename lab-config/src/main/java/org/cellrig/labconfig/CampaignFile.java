package org.cellrig.labconfig;

import java.nio.file.Path;
import java.util.Collection;
import org.cellrig.labconfig.internal.reading.CampaignReader;
import org.cellrig.protocols.text.Sources;

/**
 * Reads a campaign file with its lab and protocols, and checks them against one another. A mistake
 * is a {@link org.cellrig.protocols.FileFormatException}. docs/campaigns.md lists the keys.
 */
public final class CampaignFile {
  private CampaignFile() {}

  /** Reads it, and refuses an estimator that is not among these. */
  public static Campaign read(Path file, Collection<String> estimators) {
    return CampaignReader.read(file, new Sources(file), estimators);
  }
}
