package org.cellrig.drivers.mqtt;

import java.util.List;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;

/** A followed channel, whose samples are also its heartbeat. */
final class PublishingChannel implements FollowedChannel {
  private final Session session;
  private final SampleInbox inbox;
  private final String name;

  PublishingChannel(Session session, SampleInbox inbox, String name) {
    this.session = session;
    this.inbox = inbox;
    this.name = name;
  }

  @Override
  public Reading read() throws InstrumentException {
    session.requireConnected();
    // On a live device, a channel that has fallen silent is reported at once, to delay no other.
    if (!inbox.channels().contains(name) || !inbox.isAlive()) {
      session.await(() -> inbox.latest(name) != null || inbox.problem(name) != null);
    }
    Reading latest = inbox.latest(name);
    if (latest != null) {
      return latest;
    }
    String problem = inbox.problem(name);
    String silence = session.silence("no sample of channel " + name, "sample");
    if (problem != null || inbox.isAlive()) {
      throw session.garbled(problem == null ? silence : problem);
    }
    throw session.lost(silence);
  }

  @Override
  public List<Row> poll(String bookmark) throws InstrumentException {
    List<Row> rows = inbox.after(name, bookmark);
    if (!rows.isEmpty()) {
      return rows;
    }
    read();
    return inbox.after(name, bookmark);
  }

  @Override
  public void start(String schedule, String testName) throws InstrumentException {
    if (read().outputOn()) {
      throw session.refused("channel " + name + " is already running a test");
    }
    session.ask(
        Session.command("start")
            .put("channel", name)
            .put("schedule", schedule)
            .put("test", testName));
  }

  @Override
  public void stop() throws InstrumentException {
    session.ask(Session.command("stop").put("channel", name));
    if (!session.await(() -> !read().outputOn())) {
      throw session.refused("channel " + name + " is still running after it acknowledged 'stop'");
    }
  }
}
