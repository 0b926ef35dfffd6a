package org.cellrig.store.internal.backup;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellrig.store.internal.format.Format;
import org.cellrig.store.internal.sqlite.Database;
import org.cellrig.store.internal.sqlite.DatabaseCopy;
import org.cellrig.store.internal.sqlite.Row;
import org.cellrig.store.internal.sqlite.SideFiles;
import org.cellrig.store.internal.sqlite.StoreFailures;

/** One study's backups in a folder, which other studies and other files may share. */
public final class BackupFolder {
  /** Without colons, which Windows does not take. */
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HHmmss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private static final String SAMPLES = "SELECT total(samples) FROM recording";

  /** A backup must not fill the disk that the run writes to. */
  private static final long SPARE_BYTES = 200L << 20;

  private final Path study;
  private final String studyId;
  private final Path folder;
  private final String prefix;

  public BackupFolder(Path study, String studyId, Path folder) {
    this.study = study;
    this.studyId = studyId;
    this.folder = folder;
    prefix =
        String.valueOf(study.getFileName()).replaceFirst("\\.db$", "")
            + "-"
            + studyId.substring(0, 8)
            + "-";
  }

  /** When each of the backups was made, oldest first. */
  public List<Instant> times() {
    return names().flatMap(name -> timeOf(name).stream()).sorted().toList();
  }

  private Stream<String> names() {
    return Stream.of(Objects.requireNonNullElse(folder.toFile().list(), new String[0]))
        .filter(name -> name.startsWith(prefix));
  }

  private Optional<Instant> timeOf(String name) {
    try {
      return name.endsWith(".db")
          ? Optional.of(
              TIME.parse(name.substring(prefix.length(), name.length() - 3), Instant::from))
          : Optional.empty();
    } catch (DateTimeParseException renamedByHand) {
      return Optional.empty();
    }
  }

  private Path fileAt(Instant time) {
    return folder.resolve(prefix + TIME.format(time) + ".db");
  }

  /** Makes a backup and checks it. Only then are older ones thinned, to so many in all. */
  public Path backUp(Instant now, int keep) {
    Instant at = Instant.ofEpochSecond(now.getEpochSecond());
    while (Files.exists(fileAt(at))) {
      at = at.plusSeconds(1);
    }
    try {
      prepare();
      try (Database source = Format.openToRead(study)) {
        long samples = source.number(SAMPLES);
        DatabaseCopy.write(source, fileAt(at), copy -> check(copy, samples));
      }
      List<Instant> older = new ArrayList<>(times());
      older.remove(at);
      for (Instant time : surplus(older, at, keep - 1)) {
        Files.deleteIfExists(fileAt(time));
      }
      return fileAt(at);
    } catch (IOException e) {
      throw StoreFailures.unavailable(folder, "the folder cannot be written to: " + e, e);
    }
  }

  private void prepare() throws IOException {
    if (!Files.isDirectory(folder)) {
      // Making the folders above it too would hide a drive that is not mounted.
      if (!Files.isDirectory(
              Objects.requireNonNullElse(folder.toAbsolutePath().getParent(), folder))
          || Files.exists(folder)) {
        throw StoreFailures.unavailable(folder, "no such folder. Is its drive connected?", null);
      }
      Files.createDirectory(folder);
    }
    names()
        .filter(name -> name.endsWith(".db.partial"))
        .forEach(name -> DatabaseCopy.delete(folder.resolve(name)));
    long neededBytes =
        study.toFile().length() + SideFiles.beside(study, "-wal").toFile().length() + SPARE_BYTES;
    long freeBytes = folder.toFile().getUsableSpace();
    if (freeBytes < neededBytes && folder.toFile().getTotalSpace() > 0) {
      throw StoreFailures.unavailable(
          folder,
          "its disk has "
              + (freeBytes >> 20)
              + " MB free, and a backup needs "
              + (neededBytes >> 20),
          null);
    }
  }

  private void check(Path copy, long samplesBefore) {
    try (Database db = new Database(copy, "mode=ro&immutable=1")) {
      String verdict = db.first("PRAGMA integrity_check(1)", Row::text).orElse("");
      if (!verdict.equals("ok")) {
        throw StoreFailures.unavailable(copy, "it is damaged: " + verdict, null);
      }
      if (db.number("SELECT count(*) FROM study WHERE id = ?", studyId) == 0) {
        throw StoreFailures.unavailable(
            copy, "it is of another study than the one that is running", null);
      }
      if (db.number("SELECT count(*) FROM sample") < Math.max(samplesBefore, db.number(SAMPLES))) {
        throw StoreFailures.unavailable(copy, "it lacks some of the study's samples", null);
      }
    }
  }

  /**
   * The backups to delete so that so many are left beside the newest. Each time it is the one whose
   * going opens the smallest gap for its age, so the gaps grow with age.
   */
  static List<Instant> surplus(List<Instant> older, Instant newest, int keep) {
    List<Instant> left = new ArrayList<>(older);
    List<Instant> surplus = new ArrayList<>();
    while (left.size() > keep) {
      int least = 0;
      double leastShare = Double.POSITIVE_INFINITY;
      // With room for only one or two, the most recent are worth more than the first.
      for (int k = 1; k < left.size() - 1 && keep > 2; k++) {
        double share = seconds(left.get(k - 1), left.get(k + 1)) / seconds(left.get(k), newest);
        if (share < leastShare) {
          leastShare = share;
          least = k;
        }
      }
      surplus.add(left.remove(least));
    }
    return surplus;
  }

  private static double seconds(Instant from, Instant to) {
    return Math.abs((double) Duration.between(from, to).toSeconds());
  }
}
