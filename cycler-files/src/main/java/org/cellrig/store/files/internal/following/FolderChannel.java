package org.cellrig.store.files.internal.following;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.store.files.internal.readings.Row;
import org.jspecify.annotations.Nullable;

/**
 * One cell's files as a followed channel. While a large file is being read, the last reading
 * stands.
 */
final class FolderChannel implements FollowedChannel {
  private static final double PATIENCE_S = 5;

  private final FileFollower follower;
  private final Errand<FileFollower.Present> looking;
  private final Errand<Batch> fetching;
  private final Notices notices;
  private FileFollower.@Nullable Present present;
  private int emptyPolls;

  /**
   * The rows after a bookmark, and whether the files had stopped growing when they were fetched.
   */
  record Batch(String bookmark, List<Row> rows, boolean stopped) {}

  FolderChannel(
      FileFollower follower,
      Errand<FileFollower.Present> looking,
      Errand<Batch> fetching,
      Notices notices) {
    this.follower = follower;
    this.looking = looking;
    this.fetching = fetching;
    this.notices = notices;
  }

  FileFollower follower() {
    return follower;
  }

  /** The newest row. One that has grown old is no measurement, and checks no limit. */
  @Override
  public Reading read() throws InstrumentException {
    FileFollower.Present last = present;
    FileFollower.Present now =
        looking
            .await(follower::present, last == null ? Double.POSITIVE_INFINITY : PATIENCE_S)
            .orElse(last);
    present = Objects.requireNonNull(now);
    emptyPolls = now.stopped() == null ? 0 : emptyPolls;
    // A caller polls once to learn that it has all, and again only when it has logged all.
    if (now.stopped() != null && emptyPolls >= 2) {
      throw new InstrumentException(InstrumentException.Kind.REFUSED, now.stopped());
    }
    return now.reading();
  }

  @Override
  public List<Row> poll(String bookmark) throws InstrumentException {
    Optional<Batch> batch =
        fetching
            .await(() -> follower.after(bookmark), PATIENCE_S)
            .filter(done -> done.bookmark().equals(bookmark));
    emptyPolls =
        batch.filter(done -> done.stopped() && done.rows().isEmpty()).isPresent()
            ? emptyPolls + 1
            : 0;
    return batch.map(Batch::rows).orElse(List.of());
  }

  @Override
  public double readingTimeS() {
    return present == null ? Double.NaN : present.timeS();
  }

  @Override
  public List<String> notices() {
    return notices.take();
  }

  @Override
  public void start(String schedule, String testName) throws InstrumentException {
    throw readOnly();
  }

  @Override
  public void stop() throws InstrumentException {
    throw readOnly();
  }

  private static InstrumentException readOnly() {
    return new InstrumentException(
        InstrumentException.Kind.REFUSED,
        "a cycler cannot be started or stopped through its files. Use its own software");
  }
}
