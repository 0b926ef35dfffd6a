package org.cellrig.drivers.neware;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.internal.stepfile.Bookmark;
import org.cellrig.drivers.internal.stepfile.StepFileChannel.Test;
import org.cellrig.drivers.internal.stepfile.StoredRecord;
import org.cellrig.drivers.link.Link;

/** A followed channel. It is logged from its records, since live values are coarse and stale. */
record NewareFollowedChannel(BtsChannel channel, Link link) implements FollowedChannel {
  @Override
  public Reading read() throws InstrumentException {
    return channel.status().reading();
  }

  @Override
  public List<Row> poll(String bookmark) throws InstrumentException {
    // Before anything was taken, an idle channel's last test may be that of another cell.
    if (bookmark.isEmpty() && channel.idle()) {
      return List.of();
    }
    Test latest = channel.latestTest();
    Bookmark place =
        bookmark.isEmpty() ? Bookmark.before(latest.id(), 0) : Bookmark.parse(bookmark);
    if (place.test() != latest.id()) {
      List<Row> endOfLastTest = rowsAfter(place);
      if (!endOfLastTest.isEmpty()) {
        return endOfLastTest;
      }
      place = Bookmark.before(latest.id(), place.netAh());
    }
    return place.seq() < latest.records() ? rowsAfter(place) : List.of();
  }

  @Override
  public void start(String stepFile, String testName) throws InstrumentException {
    // The Client would send anything else back in its PC's code page.
    channel.start(stepFile, testName.replaceAll("[^ -~]", "_"));
    link.await(() -> !channel.idle(), "channel " + channel.name() + " did not start " + stepFile);
  }

  @Override
  public void stop() throws InstrumentException {
    if (!channel.idle()) {
      channel.stop();
      link.await(channel::idle, channel.doesNotStop());
    }
  }

  private List<Row> rowsAfter(Bookmark from) throws InstrumentException {
    List<Row> rows = new ArrayList<>();
    Bookmark place = from;
    long lastSeq = from.seq();
    List<StoredRecord> batch;
    // A record with an overflow is left out, so a whole batch may give no row.
    do {
      batch = channel.download(from.test(), lastSeq);
      for (StoredRecord record : batch) {
        lastSeq = record.seq();
        if (record.usable()) {
          boolean complete = record.seq() == place.seq() + 1;
          place = place.after(record);
          Reading reading =
              new Reading(
                  record.voltageV(),
                  record.currentA(),
                  record.temperatureC(),
                  place.netAh(),
                  !record.rests(),
                  null);
          rows.add(
              new Row(
                  place.text(),
                  place.testTimeS(),
                  record.step(),
                  record.cycle(),
                  complete,
                  reading));
        }
      }
    } while (rows.isEmpty() && !batch.isEmpty());
    return rows;
  }
}
