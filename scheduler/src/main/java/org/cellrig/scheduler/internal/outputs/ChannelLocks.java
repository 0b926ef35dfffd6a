package org.cellrig.scheduler.internal.outputs;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.scheduler.RunException;
import org.slf4j.LoggerFactory;

/** Keeps other cellrig processes on this computer off a channel. The locks die with the process. */
public final class ChannelLocks implements AutoCloseable {
  /** On some systems, closing any handle on a file drops this process's lock on it. */
  private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

  private final OutputRecord record;
  private final Map<Path, FileChannel> files = new HashMap<>();
  private final Set<OutputAddress> held = new HashSet<>();

  public ChannelLocks(OutputRecord record) {
    this.record = record;
  }

  public synchronized boolean holds(OutputAddress address) {
    return held.contains(address);
  }

  /** Takes one channel of an instrument, or with an empty name a chamber. */
  public synchronized void take(InstrumentConfig instrument, String channel) {
    OutputAddress address = OutputAddress.of(instrument, channel);
    try {
      if (!instrument.simulated() && !tryToTake(address)) {
        throw new RunException(
            OutputEntry.title(instrument, channel)
                + " is in use by another cellrig run"
                + record
                    .find(address)
                    .filter(OutputEntry::on)
                    .map(entry -> ", for " + entry.holder())
                    .orElse("")
                + ". See 'cellrig status'.",
            false);
      }
    } catch (IOException e) {
      throw new RunException(BenchFolder.advice(record.folder(), e) + ".", false);
    }
  }

  /** Takes an address unless a living process has it. */
  public synchronized boolean tryToTake(OutputAddress address) throws IOException {
    if (held.contains(address)) {
      return true;
    }
    BenchFolder.create(record.folder());
    // A lock whose file was deleted keeps nobody out, but its holder is still on record.
    boolean lost =
        !Files.exists(fileOf(address))
            && record.find(address).filter(OutputEntry::heldElsewhere).isPresent();
    if (lost || !lock(fileOf(address))) {
      return false;
    }
    held.add(address);
    if (!lockForFirstRelease(address)) {
      release(address);
      return false;
    }
    return true;
  }

  /** The same for turning an output off, which must work on a disk that cannot be written. */
  public synchronized boolean tryToTakeAnyhow(OutputAddress address) {
    try {
      return tryToTake(address);
    } catch (IOException e) {
      return record.find(address).filter(OutputEntry::heldElsewhere).isEmpty();
    }
  }

  public synchronized void release(OutputAddress address) {
    held.remove(address);
    unlock(fileOf(address));
    unlock(firstReleaseFile(address));
  }

  /** Puts back any lock that was deleted, and keeps the others from looking unused to a cleaner. */
  public synchronized void renew() {
    for (OutputAddress address : held) {
      Path file = fileOf(address);
      try {
        if (!Files.exists(file)) {
          unlock(file);
          BenchFolder.create(record.folder());
          lock(file);
        } else if (files.get(file) != null
            && Files.getLastModifiedTime(file)
                .toInstant()
                .isBefore(Instant.now().minus(Duration.ofHours(1)))) {
          // Through the handle that holds the lock, since opening another would drop it.
          files.get(file).write(ByteBuffer.allocate(1), 0);
        }
      } catch (IOException e) {
        LoggerFactory.getLogger(ChannelLocks.class).debug("{} cannot be renewed", file, e);
      }
    }
  }

  @Override
  public synchronized void close() {
    List.copyOf(held).forEach(this::release);
  }

  private Path fileOf(OutputAddress address) {
    return record.folder().toAbsolutePath().resolve(address.id() + ".lock");
  }

  private static Path firstReleaseFile(OutputAddress address) {
    return Path.of(System.getProperty("java.io.tmpdir"), "cellrig-" + address.id() + ".lock");
  }

  /** Version 1.0.0 locks in the temporary folder, and may be running beside this one. */
  private boolean lockForFirstRelease(OutputAddress address) {
    try {
      return !Files.exists(firstReleaseFile(address)) || lock(firstReleaseFile(address));
    } catch (IOException e) {
      return true;
    }
  }

  private boolean lock(Path file) throws IOException {
    if (!HELD_HERE.add(file)) {
      return false;
    }
    try {
      create(file);
      FileChannel handle = FileChannel.open(file, WRITE, LinkOption.NOFOLLOW_LINKS);
      if (handle.tryLock() == null) {
        handle.close();
        return false;
      }
      files.put(file, handle);
      return true;
    } finally {
      if (!files.containsKey(file)) {
        HELD_HERE.remove(file);
      }
    }
  }

  private void unlock(Path file) {
    FileChannel handle = files.remove(file);
    if (handle != null) {
      try {
        handle.close();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } finally {
        HELD_HERE.remove(file);
      }
    }
  }

  private static void create(Path file) throws IOException {
    try {
      Files.newByteChannel(file, CREATE_NEW, WRITE).close();
      BenchFolder.share(file, "rw-rw-rw-");
    } catch (FileAlreadyExistsException e) {
      // An earlier run left it, which is as good.
    }
  }
}
