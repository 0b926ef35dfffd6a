package org.cellrig.scheduler.internal.outputs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.scheduler.RunException;

/** Keeps other cellrig processes on this computer off a channel. The locks die with the process. */
public final class ChannelLocks implements AutoCloseable {
  /** On some systems, closing any handle on a file drops this process's lock on it. */
  private static final Set<Path> HELD_HERE = ConcurrentHashMap.newKeySet();

  private final Map<Path, FileChannel> held = new HashMap<>();

  /** Takes one channel of an instrument, or with an empty name a chamber. */
  public void take(InstrumentConfig instrument, String channel) {
    String address =
        instrument
            .address()
            .toLowerCase(Locale.ROOT)
            .replaceFirst("\\?.*", "")
            .replace("localhost", "127.0.0.1");
    // Several instruments may share a broker or a bus, and differ only in such a setting.
    String station =
        instrument.settings().getOrDefault("topic", "")
            + instrument.settings().getOrDefault("modbus_address", "")
            + instrument.settings().getOrDefault("bus_address", "");
    UUID id = UUID.nameUUIDFromBytes(String.join("\n", address, station, channel).getBytes(UTF_8));
    Path file = Path.of(System.getProperty("java.io.tmpdir"), "cellrig-" + id + ".lock");
    if (!held.containsKey(file) && !lock(file)) {
      throw new RunException(
          (channel.isEmpty() ? "" : "channel " + channel + " of ")
              + instrument.name()
              + " at "
              + instrument.address()
              + " is in use by another cellrig run. See 'cellrig status'.",
          false);
    }
  }

  private boolean lock(Path file) {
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
      held.put(file, handle);
      return true;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      if (!held.containsKey(file)) {
        HELD_HERE.remove(file);
      }
    }
  }

  private static void create(Path file) throws IOException {
    try {
      Files.newByteChannel(file, CREATE_NEW, WRITE).close();
      // Every user of the computer must be able to lock it in turn.
      file.toFile().setWritable(true, false);
    } catch (FileAlreadyExistsException e) {
      // An earlier run left it, which is as good.
    }
  }

  @Override
  public void close() {
    held.forEach(
        (file, handle) -> {
          try {
            handle.close();
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          } finally {
            HELD_HERE.remove(file);
          }
        });
    held.clear();
  }
}
