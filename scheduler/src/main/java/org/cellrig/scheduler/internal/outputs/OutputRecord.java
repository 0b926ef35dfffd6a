package org.cellrig.scheduler.internal.outputs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.cellrig.scheduler.internal.journal.StateJson;
import org.cellrig.store.files.internal.disk.HeldFiles;
import org.slf4j.LoggerFactory;

/**
 * The computer's record of outputs that may be on: a small file for each, outside any study. Any
 * user can write it, so it is only ever a reason to turn an output off.
 */
public final class OutputRecord {
  private static final String ENDING = ".output.json";
  private static final int LARGEST_BYTES = 1 << 20;

  private final Path folder;
  private final boolean durable;

  /** The record in this folder; a durable one outlasts a power cut. */
  public OutputRecord(Path folder, boolean durable) {
    this.folder = folder;
    this.durable = durable;
  }

  public static OutputRecord ofThisComputer() {
    return new OutputRecord(BenchFolder.find(), true);
  }

  public Path folder() {
    return folder;
  }

  public Optional<OutputEntry> find(OutputAddress address) {
    return read(fileOf(address)).filter(entry -> entry.address().equals(address));
  }

  /**
   * The entries that this user's own runs have written, and that say that the output may be on.
   * Only these are trusted to name an address, since a driver may send a password to it.
   */
  public List<OutputEntry> mineThatMayBeOn() {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(file -> file.toString().endsWith(ENDING))
          .sorted()
          .filter(ThisUser::owns)
          .flatMap(file -> read(file).stream())
          .filter(OutputEntry::on)
          .toList();
    } catch (IOException | UncheckedIOException e) {
      return List.of();
    }
  }

  /** Replaces an output's entry, whole or not at all. */
  void write(OutputEntry entry) throws IOException {
    BenchFolder.create(folder);
    Path draft = Files.createTempFile(folder, "entry", ".part");
    try {
      try (FileChannel out =
          FileChannel.open(draft, StandardOpenOption.WRITE, LinkOption.NOFOLLOW_LINKS)) {
        Channels.newOutputStream(out).write(StateJson.write(entry).getBytes(UTF_8));
        if (durable && entry.on()) {
          out.force(true);
        }
      }
      BenchFolder.share(draft, "rw-r--r--");
      ThisUser.claim(draft);
      HeldFiles.BRIEF.move(draft, fileOf(entry.address()), StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  /** Notes that an output is off. If that fails, a later run only sends one off too many. */
  void strike(OutputEntry entry) {
    try {
      write(entry.with(entry.identity(), null, false));
    } catch (IOException e) {
      LoggerFactory.getLogger(OutputRecord.class).debug("{} stays on record", entry.title(), e);
    }
  }

  Path fileOf(OutputAddress address) {
    return folder.resolve(address.id() + ENDING);
  }

  /** A file that is damaged, or is no entry, says nothing. */
  private static Optional<OutputEntry> read(Path file) {
    if (!Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS)) {
      return Optional.empty();
    }
    try (InputStream in = Files.newInputStream(file, LinkOption.NOFOLLOW_LINKS)) {
      OutputEntry entry =
          StateJson.readKnown(new String(in.readNBytes(LARGEST_BYTES), UTF_8), OutputEntry.class);
      return file.endsWith(entry.address().id() + ENDING) ? Optional.of(entry) : Optional.empty();
    } catch (IOException | RuntimeException e) {
      return Optional.empty();
    }
  }
}
