package org.cellrig.store.files.internal.following;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.DoubleSupplier;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.Instrument;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;

/**
 * A folder as an instrument. All its files are read on one thread of its own, since a share that
 * goes away can hang a call for minutes.
 */
final class Folder implements Instrument {
  private final InstrumentConfig config;
  private final Path path;
  private final DoubleSupplier clockS;
  private final Map<String, FolderChannel> channels = new HashMap<>();
  private final ThreadPoolExecutor reader =
      new ThreadPoolExecutor(
          0,
          1,
          10,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          job -> {
            Thread thread = new Thread(job, "cellrig-folder");
            thread.setDaemon(true);
            return thread;
          });

  Folder(InstrumentConfig config, DoubleSupplier clockS) {
    this.config = config;
    this.clockS = clockS;
    path = Path.of(FolderDriver.PATH.text(config));
  }

  @Override
  public String connect() throws InstrumentException {
    reader.execute(() -> PrivateCopy.sweep(Path.of(System.getProperty("java.io.tmpdir"))));
    Errand<Boolean> look = errand();
    if (!look.await(() -> Files.isDirectory(path), FolderDriver.TIMEOUT.number(config))
        .orElse(false)) {
      throw unreachable(path);
    }
    return "the folder " + path;
  }

  static InstrumentException unreachable(Path folder) {
    return new InstrumentException(
        InstrumentException.Kind.LINK_LOST,
        folder
            + ": the folder is not there. Check the path, and the network share if it is on one");
  }

  private <T> Errand<T> errand() {
    return new Errand<>(reader, path, FolderDriver.TIMEOUT.number(config));
  }

  @Override
  public FollowedChannel followedChannel(String name) {
    return channels.computeIfAbsent(
        name,
        pattern -> {
          Notices notices = new Notices();
          WatchedFiles files =
              new WatchedFiles(
                  path,
                  NamePattern.of(pattern),
                  FolderDriver.options(config),
                  Math.max(1, config.channels().size()),
                  clockS,
                  notices);
          return new FolderChannel(
              new FileFollower(files, FolderDriver.STOPPED_AFTER.number(config), clockS, notices),
              errand(),
              errand(),
              notices);
        });
  }

  /** Frees the temporary files. They are made again if the folder is followed on. */
  @Override
  public void close() {
    channels.values().forEach(channel -> reader.execute(channel.follower()::release));
  }
}
