package org.cellrig.store.export;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.internal.disk.HeldFiles;

/**
 * The files of one export. Each is written under another name, and all take their own names at
 * {@link #commit}, so that a failure leaves no half-written file and replaces nothing.
 */
public final class Destination implements AutoCloseable {
  private final List<Path> inputs;
  private final boolean replace;
  private final Map<Path, Path> drafts = new LinkedHashMap<>();

  /** Fills a file. */
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  /** No file among the inputs is ever written, and other files only if they may be replaced. */
  public Destination(List<Path> inputs, boolean replace) {
    this.inputs = List.copyOf(inputs);
    this.replace = replace;
  }

  /** Adds a file to the export. */
  public void write(Path file, Content content) {
    try {
      check(file);
      Path folder = file.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Path draft =
          file.resolveSibling(file.getFileName() + "." + ProcessHandle.current().pid() + ".part");
      drafts.put(file, draft);
      draft.toFile().deleteOnExit();
      try (Writer out = Files.newBufferedWriter(draft)) {
        content.writeTo(out);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void check(Path file) throws IOException {
    Path whole = file.toAbsolutePath().normalize();
    if (drafts.keySet().stream()
        .anyMatch(other -> other.toAbsolutePath().normalize().equals(whole))) {
      throw refusal(file, "two outputs have this name");
    }
    if (!Files.exists(file)) {
      return;
    }
    for (Path input : inputs) {
      if (Files.exists(input) && Files.isSameFile(file, input)) {
        throw refusal(file, "this is an input, which is never written over. Choose another name");
      }
    }
    if (!Files.isRegularFile(file)) {
      throw refusal(file, "this is a folder or a device. Name a file");
    }
    if (!replace) {
      throw refusal(file, "the file exists. Choose another name, or say --force to replace it");
    }
  }

  private static DataFileException refusal(Path file, String reason) {
    return new DataFileException(file + ": " + reason);
  }

  /** Gives every file its name, and lists them. */
  public List<Path> commit() throws IOException {
    List<Path> written = new ArrayList<>(drafts.keySet());
    for (Path file : written) {
      HeldFiles.PATIENT.move(
          Objects.requireNonNull(drafts.get(file)), file, StandardCopyOption.REPLACE_EXISTING);
      drafts.remove(file);
    }
    return written;
  }

  @Override
  public void close() throws IOException {
    for (Path draft : drafts.values()) {
      Files.deleteIfExists(draft);
    }
  }
}
