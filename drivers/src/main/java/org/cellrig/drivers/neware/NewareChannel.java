package org.cellrig.drivers.neware;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.link.Link;
import org.w3c.dom.Element;

/** One channel. It is logged from its stored records, since live values are coarse and stale. */
final class NewareChannel implements FollowedChannel {
  private static final int BATCH = 1000;

  private final String name;
  private final AddressBook address;
  private final Bts bts;
  private final Link link;

  NewareChannel(String name, AddressBook address, Bts bts, Link link) {
    this.name = name;
    this.address = address;
    this.bts = bts;
    this.link = link;
  }

  @Override
  public Reading read() throws InstrumentException {
    Element live = inquire();
    String state = live.getAttribute("workstatus");
    return new Reading(
        link.measurement(live.getAttribute("voltage"), "voltage"),
        link.measurement(live.getAttribute("current"), "current"),
        StoredRecord.temperatureC(live),
        Double.NaN,
        state.equals("working") && !live.getAttribute("step_type").equals("rest"),
        state.equals("protect") ? "a protection limit of the step file tripped" : null);
  }

  @Override
  public List<Row> poll(String bookmark) throws InstrumentException {
    // Before anything was taken, an idle channel's last test may be that of another cell.
    if (bookmark.isEmpty() && idle()) {
      return List.of();
    }
    Element latest = bts.callForOne("inquiredf", "chl", address.attributes() + " testid=\"0\"", "");
    long test = (long) link.measurement(latest.getAttribute("testid"), "test number");
    long count = (long) link.measurement(latest.getAttribute("count"), "count of records");
    Bookmark place = bookmark.isEmpty() ? Bookmark.before(test, 0) : Bookmark.parse(bookmark);
    if (place.test() != test) {
      List<Row> endOfLastTest = download(place);
      if (!endOfLastTest.isEmpty()) {
        return endOfLastTest;
      }
      place = Bookmark.before(test, place.netAh());
    }
    return place.seq() < count ? download(place) : List.of();
  }

  @Override
  public void start(String stepFile, String testName) throws InstrumentException {
    String barcode = " barcode=\"" + Bts.escape(testName) + "\"";
    if (!idle()
        || !accepted(bts.callForOne("start", "start", address.attributes() + barcode, stepFile))) {
      throw link.refused(
          "channel "
              + name
              + " does not start "
              + stepFile
              + ". Check that it is idle, and that the Neware PC can open that path");
    }
    link.await(() -> !idle(), "channel " + name + " did not start " + stepFile);
  }

  @Override
  public void stop() throws InstrumentException {
    if (idle()) {
      return;
    }
    String advice = "channel " + name + " does not stop. Stop it in the BTS Client";
    if (!accepted(bts.callForOne("stop", "stop", address.attributes(), "true"))) {
      throw link.refused(advice);
    }
    link.await(this::idle, advice);
  }

  private List<Row> download(Bookmark from) throws InstrumentException {
    List<Row> rows = new ArrayList<>();
    Bookmark place = from;
    long nextSeq = from.seq() + 1;
    List<Element> batch;
    // A record with an overflow is left out, so a whole batch may give no row.
    do {
      String request =
          "<download %s auxid=\"0\" testid=\"%s\" startpos=\"%s\" count=\"%s\"/>"
              .formatted(address.attributes(), from.test(), nextSeq, BATCH);
      batch = Bts.all(bts.call("download", request), "data");
      for (Element data : batch) {
        StoredRecord record = StoredRecord.of(data);
        if (record.seq() < nextSeq) {
          throw link.garbled("the stored records of channel " + name + " are out of order");
        }
        nextSeq = record.seq() + 1;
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
    } while (rows.isEmpty() && batch.size() >= BATCH);
    return rows;
  }

  private Element inquire() throws InstrumentException {
    return bts.callForOne(
        "inquire", "inquire", address.attributes() + " aux=\"0\" barcode=\"1\"", "true");
  }

  /** A state that is not known counts as running. */
  private boolean idle() throws InstrumentException {
    return List.of("finish", "stop", "protect").contains(inquire().getAttribute("workstatus"));
  }

  private static boolean accepted(Element reply) {
    return reply.getTextContent().strip().equals("ok");
  }

  /** Gives the XML attributes that address a channel, which are known only once connected. */
  @FunctionalInterface
  interface AddressBook {
    String attributes() throws InstrumentException;
  }
}
