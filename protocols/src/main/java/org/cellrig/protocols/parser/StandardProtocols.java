package org.cellrig.protocols.parser;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellrig.protocols.text.TextFile;

/** The protocols that ship with cellrig, and the profile that one of them follows. */
public final class StandardProtocols {
  static final List<String> NAMES =
      List.of(
          "full-charge",
          "cycle-aging",
          "drive-cycle-aging",
          "capacity",
          "low-current-ocv",
          "incremental-ocv",
          "incremental-capacity",
          "hppc");

  private static final String PROFILE = "urban-drive.csv";

  private StandardProtocols() {}

  /** The names of their files. */
  public static List<String> files() {
    return Stream.concat(NAMES.stream().map(name -> name + ".yaml"), Stream.of(PROFILE)).toList();
  }

  public static Optional<TextFile> file(String name) {
    return files().contains(name)
        ? TextFile.resource(StandardProtocols.class, name, "(standard) " + name)
        : Optional.empty();
  }
}
