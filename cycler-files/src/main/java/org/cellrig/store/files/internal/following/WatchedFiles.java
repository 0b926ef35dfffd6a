package org.cellrig.store.files.internal.following;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.internal.readings.NaturalOrder;
import org.cellrig.store.files.internal.readings.Notes;

/** The files in the folder that match a channel's pattern. */
final class WatchedFiles {
  /** Reading takes at most about a quarter of one core, however many channels there are. */
  private static final double REST_PER_CHANNEL = 3;

  private final Path root;
  private final NamePattern pattern;
  private final Function<Path, WatchedFile> watcher;
  private Map<Path, WatchedFile> files = Map.of();

  WatchedFiles(
      Path root,
      NamePattern pattern,
      ReadOptions options,
      int channels,
      DoubleSupplier clockS,
      Notices notices) {
    this.root = root;
    this.pattern = pattern;
    watcher = path -> new WatchedFile(path, options, REST_PER_CHANNEL * channels, clockS, notices);
  }

  /** The files that are there now, the last written last. */
  List<WatchedFile> list() throws InstrumentException {
    Map<Path, WatchedFile.Stamp> stamps = new HashMap<>();
    try (DirectoryStream<Path> inside =
        Files.newDirectoryStream(
            root.resolve(pattern.subfolder()),
            path -> pattern.matches(String.valueOf(path.getFileName())))) {
      for (Path path : inside) {
        stamp(path).ifPresent(stamp -> stamps.put(path, stamp));
      }
    } catch (IOException | DirectoryIteratorException e) {
      if (!Files.isDirectory(root)) {
        throw Folder.unreachable(root);
      }
      if (!(e instanceof NoSuchFileException)) {
        throw new InstrumentException(
            InstrumentException.Kind.REFUSED, root + ": the folder cannot be listed: " + e, e);
      }
    }
    Map<Path, WatchedFile> found = new HashMap<>();
    stamps
        .keySet()
        .forEach(
            path ->
                found.put(path, files.containsKey(path) ? files.get(path) : watcher.apply(path)));
    files.values().stream()
        .filter(file -> !found.containsKey(file.path()))
        .forEach(WatchedFile::release);
    files = found;
    Comparator<Path> byAge =
        Comparator.comparingLong(path -> Objects.requireNonNull(stamps.get(path)).modifiedMs());
    List<Path> paths =
        stamps.keySet().stream()
            .sorted(byAge.thenComparing(Path::toString, NaturalOrder.NAMES))
            .toList();
    List<WatchedFile> listed = new ArrayList<>();
    for (Path path : paths) {
      WatchedFile file = Objects.requireNonNull(found.get(path));
      WatchedFile.Stamp stamp = Objects.requireNonNull(stamps.get(path));
      file.see(listed.size() == paths.size() - 1 ? withTrueSize(path, stamp) : stamp);
      listed.add(file);
    }
    return listed;
  }

  private static Optional<WatchedFile.Stamp> stamp(Path path) throws IOException {
    try {
      BasicFileAttributes attributes = Files.readAttributes(path, BasicFileAttributes.class);
      return Optional.of(
              new WatchedFile.Stamp(attributes.size(), attributes.lastModifiedTime().toMillis()))
          .filter(stamp -> attributes.isRegularFile());
    } catch (NoSuchFileException renamedMeanwhile) {
      return Optional.empty();
    }
  }

  /** Windows and its shares may list an old size for as long as the writer keeps a file open. */
  private static WatchedFile.Stamp withTrueSize(Path path, WatchedFile.Stamp listed) {
    try (FileChannel file = FileChannel.open(path)) {
      return new WatchedFile.Stamp(file.size(), listed.modifiedMs());
    } catch (IOException locked) {
      return listed;
    }
  }

  void release() {
    files.values().forEach(WatchedFile::release);
  }

  InstrumentException noneMatches() {
    return new InstrumentException(
        InstrumentException.Kind.REFUSED,
        root + ": no file matches " + Notes.quote(pattern.text()) + " yet");
  }
}
