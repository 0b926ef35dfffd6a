package org.cellrig.protocols.text;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.cellrig.protocols.FileFormatException;
import org.cellrig.protocols.Place;
import org.jspecify.annotations.Nullable;

/** Reads the files of one campaign, and keeps their text so that it can be stored with the run. */
public final class Sources {
  private final Path folder;
  private final @Nullable Map<String, String> stored;
  private final Map<String, String> texts = new TreeMap<>();

  /** For the files of the campaign that is in this file. */
  public Sources(Path campaignFile) {
    this(campaignFile, null);
  }

  private Sources(Path campaignFile, @Nullable Map<String, String> stored) {
    folder = folderOf(campaignFile);
    this.stored = stored;
  }

  /** For the same files as they were when {@link #texts} gave these. The disk is not read. */
  public static Sources stored(Path campaignFile, Map<String, String> texts) {
    return new Sources(campaignFile, Map.copyOf(texts));
  }

  /** The folder that holds a file, as relative as the file's own path. */
  public static Path folderOf(Path file) {
    return file.resolveSibling("");
  }

  public Path folder() {
    return folder;
  }

  /** Whether there is such a file to read. */
  public boolean has(Path file) {
    return stored == null ? Files.isRegularFile(file) : stored.containsKey(keyOf(file));
  }

  public TextFile read(Path file) {
    String key = keyOf(file);
    String text = stored == null ? TextFile.read(file).text() : stored.get(key);
    if (text == null) {
      throw new FileFormatException(new Place(file.toString(), 0), "no such file was stored");
    }
    texts.put(key, text);
    return new TextFile(file.toString(), text);
  }

  private String keyOf(Path file) {
    Path from = folder.toAbsolutePath().normalize();
    Path to = file.toAbsolutePath().normalize();
    // No relative path leads to another Windows drive.
    Path relative = to.startsWith(from.getRoot()) ? from.relativize(to) : to;
    return relative.toString().replace('\\', '/');
  }

  /** Keeps a file that ships with the program. */
  public TextFile add(TextFile file) {
    String text = stored == null ? file.text() : stored.getOrDefault(file.name(), file.text());
    texts.put(file.name(), text);
    return new TextFile(file.name(), text);
  }

  /** Each file's text, by its path from the campaign's folder. */
  public Map<String, String> texts() {
    return Map.copyOf(texts);
  }
}
