package org.cellrig.store.internal.split;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.DataFileException;
import org.cellrig.store.files.ReadOptions;
import org.cellrig.store.files.Summary;
import org.cellrig.store.internal.imports.FileImport;
import org.cellrig.store.internal.life.Export;
import org.jspecify.annotations.Nullable;

/**
 * The files of one cell's life. Only one is open at a time, so that memory does not grow with their
 * number; the others are read again when their rows are needed.
 */
final class ExportFiles implements AutoCloseable {
  /**
   * A file that has been read.
   *
   * @param continues the fingerprints of shorter exports of the same test
   */
  record Surveyed(Path path, Export export, Summary summary, List<String> continues) {}

  private final ReadOptions options;
  private final List<Surveyed> surveyed = new ArrayList<>();
  private @Nullable CyclerFile open;
  private @Nullable Path openPath;

  ExportFiles(ReadOptions options) {
    this.options = options;
  }

  /** Reads each file, and looks for these fingerprints and the other files' at its start. */
  void survey(List<Path> paths, Collection<String> fingerprints, DoubleConsumer progress) {
    Set<String> known = new HashSet<>(fingerprints);
    double totalBytes = paths.stream().mapToDouble(FileImport::bytes).sum();
    double done = 0;
    // A shorter export must be known before the longer one is read.
    for (Path path :
        paths.stream().sorted(Comparator.comparingDouble(FileImport::bytes)).toList()) {
      double start = done;
      double share = FileImport.bytes(path) / totalBytes;
      CyclerFile file = read(path, part -> progress.accept(start + share * part));
      Export export = Export.of(String.valueOf(path.getFileName()), file);
      surveyed.add(new Surveyed(path, export, file.summary(), file.continued(known)));
      known.add(export.hash());
      done += share;
    }
    surveyed.sort(Comparator.comparingInt(it -> paths.indexOf(it.path())));
  }

  /** In the order given. */
  List<Surveyed> all() {
    return surveyed;
  }

  /** The same, less those whose rows are all in another. */
  List<Surveyed> longest() {
    Map<String, Surveyed> byHash = new LinkedHashMap<>();
    surveyed.forEach(it -> byHash.putIfAbsent(it.export().hash(), it));
    surveyed.forEach(it -> it.continues().forEach(byHash::remove));
    return List.copyOf(byHash.values());
  }

  Optional<Surveyed> withHash(String hash) {
    return surveyed.stream().filter(it -> it.export().hash().equals(hash)).findFirst();
  }

  /** The file's rows, which stay readable until another file's are asked for. */
  CyclerFile rows(Surveyed file) {
    if (open != null && file.path().equals(openPath)) {
      return open;
    }
    CyclerFile again = read(file.path(), part -> {});
    if (!again.fingerprint().equals(file.export().hash())) {
      throw new DataFileException(
          file.path() + ": it changed while it was being read. Try again, or use a copy");
    }
    return again;
  }

  private CyclerFile read(Path path, DoubleConsumer progress) {
    close();
    CyclerFile file = CyclerFile.read(path, options, progress);
    open = file;
    openPath = path;
    return file;
  }

  @Override
  public void close() {
    if (open != null) {
      open.close();
      open = null;
    }
  }
}
