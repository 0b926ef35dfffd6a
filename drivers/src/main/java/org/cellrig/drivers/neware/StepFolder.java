package org.cellrig.drivers.neware;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.regex.Pattern;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.Setting;
import org.cellrig.drivers.internal.stepfile.StepFileCycler;

/**
 * The folder through which step files reach the BTS Client, since no command uploads one.
 *
 * @param here its path on this computer
 * @param there its path as the Neware PC sees it, ending in that PC's separator
 */
record StepFolder(Path here, String there) {
  static final Setting ON_NEWARE_PC =
      Setting.of(
          "step_folder_on_neware_pc",
          Setting.Kind.TEXT,
          null,
          "the path of step_folder as the Neware PC sees it, such as D:\\steps");

  private static final Pattern ABSOLUTE = Pattern.compile("([A-Za-z]:[\\\\/]|\\\\\\\\|/).*");

  static StepFolder of(InstrumentConfig config) {
    Path here = Path.of(StepFileCycler.FOLDER.text(config)).toAbsolutePath().normalize();
    String named = ON_NEWARE_PC.text(config);
    String there = named.isEmpty() ? here.toString() : named;
    String separator = there.contains("\\") ? "\\" : "/";
    return new StepFolder(here, there.endsWith(separator) ? there : there + separator);
  }

  static void check(InstrumentConfig config) {
    String there = ON_NEWARE_PC.text(config);
    if (!there.isEmpty() && !StepFileCycler.runsStepFiles(config)) {
      throw new IllegalArgumentException(
          "step_folder_on_neware_pc needs step_folder, the same folder as this computer sees it");
    } else if (!there.isEmpty() && !ABSOLUTE.matcher(there).matches()) {
      throw new IllegalArgumentException(
          "step_folder_on_neware_pc must be a whole path, such as 'D:\\steps', not '"
              + there
              + "'");
    }
    try {
      of(config);
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException(
          "step_folder is no path on this computer: " + e.getReason(), e);
    }
  }

  /** Returns once the whole file has reached the disk, which may be another computer's. */
  void write(String label, byte[] stepFile) throws IOException {
    Path file = Files.write(Files.createDirectories(here).resolve(label + ".xml"), stepFile);
    try (FileChannel written = FileChannel.open(file, StandardOpenOption.WRITE)) {
      written.force(true);
    }
  }

  void delete(String label) throws IOException {
    Files.deleteIfExists(here.resolve(label + ".xml"));
  }

  String pathThere(String label) {
    return there + label + ".xml";
  }

  /** The file on this computer that the Neware PC would open by a path. */
  Path fileAt(String pathThere) {
    return pathThere.startsWith(there)
        ? here.resolve(pathThere.substring(there.length()))
        : Path.of(pathThere);
  }
}
