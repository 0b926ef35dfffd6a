package org.cellrig.labconfig;

import java.nio.file.Path;
import org.cellrig.labconfig.internal.reading.LabReader;

/** Reads a lab file. docs/campaigns.md lists its keys. */
public final class LabFile {
  private LabFile() {}

  /** The checked lab. A mistake is a {@link org.cellrig.protocols.FileFormatException}. */
  public static Lab read(Path file) {
    return LabReader.read(file);
  }
}
