package org.cellrig.store.internal.sqlite;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** The operating system's lock on a file beside the database. It dies with its process. */
public final class WriterLock implements AutoCloseable {
  /** On POSIX, closing any channel to a file drops the process's lock, so none is opened twice. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path path;
  private FileChannel channel;
  private Optional<Object> identity;

  private WriterLock(Path path, FileChannel channel) {
    this.path = path;
    this.channel = channel;
    identity = FileWatch.identity(path);
  }

  public static WriterLock take(Path database) {
    Path path = SideFiles.beside(SideFiles.realPath(database), ".lock");
    if (HELD.add(path)) {
      try {
        FileChannel channel = lock(path);
        if (channel != null) {
          return new WriterLock(path, channel);
        }
        HELD.remove(path);
      } catch (IOException e) {
        HELD.remove(path);
        throw StoreFailures.unavailable(
            database, "cannot create " + path.getFileName() + "; is the folder read-only?", e);
      }
    }
    throw StoreFailures.unavailable(
        database,
        "in use: another cellrig is already writing to it. Wait for it or stop it; the study can be"
            + " read meanwhile",
        null);
  }

  /** Locks again if someone has deleted the lock's file, which would let a second writer in. */
  public synchronized void renew() {
    if (channel.isOpen() && !Files.exists(path)) {
      try {
        FileChannel fresh = lock(path);
        if (fresh != null) {
          channel.close();
          channel = fresh;
          identity = FileWatch.identity(path);
        }
      } catch (IOException e) {
        LoggerFactory.getLogger(WriterLock.class).debug("{} was not made again", path, e);
      }
    }
  }

  private static @Nullable FileChannel lock(Path path) throws IOException {
    // A file with content is one that its holder deleted after we had opened it; see close().
    for (boolean again = false; ; again = true) {
      FileChannel channel =
          FileChannel.open(path, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      boolean keep = false;
      try {
        if (channel.tryLock() == null) {
          return null;
        }
        keep = again || channel.size() == 0;
        if (keep) {
          return channel;
        }
      } finally {
        if (!keep) {
          channel.close();
        }
      }
    }
  }

  @Override
  public synchronized void close() {
    try (FileChannel held = channel) {
      if (FileWatch.identity(path).equals(identity)) {
        Files.delete(path);
      }
      held.write(ByteBuffer.allocate(1));
    } catch (IOException e) {
      LoggerFactory.getLogger(WriterLock.class).debug("{} stays, and locks nothing", path, e);
    } finally {
      HELD.remove(path);
    }
  }
}
