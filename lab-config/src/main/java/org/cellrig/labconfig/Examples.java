package org.cellrig.labconfig;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Place;
import org.cellrig.protocols.parser.StandardProtocols;
import org.cellrig.protocols.text.TextFile;

/** Writes the example labs and campaigns. Nothing here ever overwrites a file. */
public final class Examples {
  private static final String CAMPAIGN = "campaign.yaml";
  private static final String LAB = "lab.yaml";

  /** The examples that people start from. */
  public enum Kind {
    /** A short campaign of three cells. */
    STARTER,
    /** The campaign of Jiang, Shi and Moura, arXiv:2408.01127. */
    PAPER,
    /** A test matrix in one chamber: two rates, an SOC window and a stored cell. */
    MATRIX
  }

  private Examples() {}

  /**
   * Writes an example with copies of the standard protocols, or nothing if a file is in the way.
   *
   * @return the files, the campaign first
   */
  public static List<Path> write(Kind kind, Path dir) {
    Map<Path, String> files = files(kind.name().toLowerCase(Locale.ROOT), dir);
    for (String name : StandardProtocols.files()) {
      files.put(
          dir.resolve("protocols").resolve(name),
          StandardProtocols.file(name).orElseThrow().text());
    }
    for (Path file : files.keySet()) {
      if (Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        throw inTheWay(file, "this file is there already");
      }
    }
    create(files);
    return List.copyOf(files.keySet());
  }

  /**
   * Writes the demo's files, or finds them there from an earlier run with the same seed. Any other
   * campaign or lab there is refused, since it might drive real instruments.
   *
   * @return the campaign file
   */
  public static Path writeDemo(Path dir, long seed) {
    Map<Path, String> files = files("demo", dir);
    files.computeIfPresent(
        dir.resolve(LAB), (file, text) -> text.replaceFirst("seed: \\d+", "seed: " + seed));
    Map<Path, String> missing = new LinkedHashMap<>();
    files.forEach(
        (file, text) -> {
          if (!Files.exists(file)) {
            missing.put(file, text);
          } else if (!TextFile.read(file).text().equals(text)) {
            throw inTheWay(file, "this is not the file of a demo with seed " + seed);
          }
        });
    create(missing);
    return dir.resolve(CAMPAIGN);
  }

  private static Map<Path, String> files(String example, Path dir) {
    Map<Path, String> files = new LinkedHashMap<>();
    for (String name : List.of(CAMPAIGN, LAB)) {
      TextFile file = TextFile.resource(Examples.class, example + "/" + name, name).orElseThrow();
      files.put(dir.resolve(name), file.text());
    }
    return files;
  }

  /** Each file appears whole or not at all, so that a run which is killed here can start again. */
  private static void create(Map<Path, String> files) {
    try {
      for (Path file : files.keySet()) {
        createFolder(file.toAbsolutePath().resolveSibling("."));
      }
      for (Map.Entry<Path, String> file : files.entrySet()) {
        Path part = file.getKey().resolveSibling("." + file.getKey().getFileName() + ".part");
        Files.writeString(part, file.getValue());
        Files.move(part, file.getKey());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void createFolder(Path folder) throws IOException {
    try {
      Files.createDirectories(folder.normalize());
    } catch (FileAlreadyExistsException e) {
      throw inTheWay(folder.normalize(), "this is a file, not a folder");
    }
  }

  private static FileFormatException inTheWay(Path file, String cause) {
    return new FileFormatException(
        new Place(file.toString(), 0), cause + ". Nothing was written. Choose another folder");
  }
}
