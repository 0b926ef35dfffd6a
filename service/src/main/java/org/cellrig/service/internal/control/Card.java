package org.cellrig.service.internal.control;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import org.cellrig.scheduler.internal.campaign.LastChannels;
import org.cellrig.scheduler.internal.steering.Order;
import org.jspecify.annotations.Nullable;

/**
 * How to reach one run or bench. Whoever holds the token may steer it. A run of version 1.0.0 gives
 * only the first three.
 *
 * @param database empty for a bench
 * @param file the campaign file of a run, or the lab file of a bench
 * @param fileKey what the file system knows the database by, under any name
 */
public record Card(
    String database,
    int port,
    String token,
    @Nullable String file,
    @Nullable String fileKey,
    @Nullable Long pid,
    @Nullable String user) {
  /** For this process. */
  public static Card of(@Nullable Path database, Path file, int port, String token) {
    return new Card(
        database == null ? "" : LastChannels.nameOf(database),
        port,
        token,
        LastChannels.nameOf(file),
        database == null ? null : keyOf(database),
        ProcessHandle.current().pid(),
        Order.thisUser());
  }

  Card withToken(String other) {
    return new Card(database, port, other, file, fileKey, pid, user);
  }

  /** Whether it is the run of this database, which may have been renamed or deleted under it. */
  boolean runs(Path study) {
    return !database.isEmpty()
        && (database.equals(LastChannels.nameOf(study))
            || (fileKey != null && fileKey.equals(keyOf(study))));
  }

  private static @Nullable String keyOf(Path file) {
    try {
      Object key = Files.readAttributes(file, BasicFileAttributes.class).fileKey();
      return key == null ? null : key.toString();
    } catch (IOException e) {
      return null;
    }
  }
}
