package org.cellrig.protocols.text;

import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/** Reads the files of one campaign, and keeps their text so that it can be stored with the run. */
public final class Sources {
  private final Path folder;
  private final Map<String, String> texts = new TreeMap<>();

  /** For the files of the campaign that is in this file. */
  public Sources(Path campaignFile) {
    folder = folderOf(campaignFile);
  }

  /** The folder that holds a file, as relative as the file's own path. */
  public static Path folderOf(Path file) {
    return file.resolveSibling("");
  }

  public Path folder() {
    return folder;
  }

  public TextFile read(Path file) {
    TextFile read = TextFile.read(file);
    Path from = folder.toAbsolutePath().normalize();
    Path to = file.toAbsolutePath().normalize();
    // No relative path leads to another Windows drive.
    Path relative = to.startsWith(from.getRoot()) ? from.relativize(to) : to;
    texts.put(relative.toString().replace('\\', '/'), read.text());
    return read;
  }

  /** Keeps a file that ships with the program. */
  public TextFile add(TextFile file) {
    texts.put(file.name(), file.text());
    return file;
  }

  /** Each file's text, by its path from the campaign's folder. */
  public Map<String, String> texts() {
    return Map.copyOf(texts);
  }
}
