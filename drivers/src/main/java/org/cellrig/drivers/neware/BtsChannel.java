package org.cellrig.drivers.neware;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.internal.stepfile.StepFileChannel.State;
import org.cellrig.drivers.internal.stepfile.StepFileChannel.Status;
import org.cellrig.drivers.internal.stepfile.StepFileChannel.Test;
import org.cellrig.drivers.internal.stepfile.StoredRecord;
import org.cellrig.drivers.link.Link;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.w3c.dom.Element;

/** The BTS Client's commands for one channel. */
final class BtsChannel {
  private static final Logger LOG = LoggerFactory.getLogger(BtsChannel.class);
  private static final int BATCH = 1000;

  private final String name;
  private final AddressBook address;
  private final Bts bts;
  private final Link link;
  private final TemperatureInput temperature;
  private boolean warnedOfTemperature;

  BtsChannel(String name, AddressBook address, Bts bts, Link link, TemperatureInput temperature) {
    this.name = name;
    this.address = address;
    this.bts = bts;
    this.link = link;
    this.temperature = temperature;
  }

  String name() {
    return name;
  }

  Status status() throws InstrumentException {
    Element live = inquire(false);
    State state = stateOf(live);
    boolean rests = live.getAttribute("step_type").equals("rest");
    return new Status(
        state,
        live.getAttribute("workstatus"),
        new Reading(
            link.measurement(live.getAttribute("voltage"), "voltage"),
            link.measurement(live.getAttribute("current"), "current"),
            temperature.celsius(live),
            Double.NaN,
            state == State.UNKNOWN || (state == State.RUNNING && !rests),
            state == State.PROTECTED ? "a protection limit of the step file tripped" : null));
  }

  /** Needs no measurement, so that a channel whose values overflow can still be stopped. */
  boolean idle() throws InstrumentException {
    return stateOf(inquire(false)).idle();
  }

  /** The barcode of the latest test. */
  String barcode() throws InstrumentException {
    return inquire(true).getAttribute("barcode");
  }

  Test latestTest() throws InstrumentException {
    Element latest = bts.callForOne("inquiredf", "chl", address.attributes(), " testid=\"0\"", "");
    long id = Bts.whole(latest, "testid");
    long count = Bts.whole(latest, "count");
    if (id < 0 || count < 0) {
      throw link.garbled("channel " + name + " gives no test number or no count of records");
    }
    return new Test(id, count, latest.getTextContent().strip().equals("true"));
  }

  /** Sends one start, if the channel is idle. */
  void start(String path, String barcode) throws InstrumentException {
    String attributes = " barcode=\"" + Bts.escape(barcode) + "\"";
    if (!idle()
        || !accepted(bts.callForOne("start", "start", address.attributes(), attributes, path))) {
      throw link.refused(
          "channel "
              + name
              + " does not start "
              + path
              + ". Check that it is idle, and that the Neware PC can open that path");
    }
  }

  void stop() throws InstrumentException {
    // A test that has just ended by itself may be refused too.
    if (!accepted(bts.callForOne("stop", "stop", address.attributes(), "", "true")) && !idle()) {
      throw link.refused(doesNotStop());
    }
  }

  String doesNotStop() {
    return "channel " + name + " does not stop. Stop it in the BTS Client";
  }

  /** The next batch of records, with any that hold an overflow. */
  List<StoredRecord> download(long test, long afterSeq) throws InstrumentException {
    String request =
        "<download %s auxid=\"0\" testid=\"%s\" startpos=\"%s\" count=\"%s\"/>"
            .formatted(address.attributes(), test, afterSeq + 1, BATCH);
    List<StoredRecord> records = new ArrayList<>();
    long lastSeq = afterSeq;
    for (Element data : Bts.all(bts.call("download", request, request), "data")) {
      StoredRecord record = recordOf(data);
      if (record.seq() <= lastSeq) {
        throw link.garbled("the stored records of channel " + name + " are out of order");
      }
      lastSeq = record.seq();
      records.add(record);
    }
    return records;
  }

  private StoredRecord recordOf(Element data) {
    if (temperature.promised()
        && !warnedOfTemperature
        && !data.hasAttribute(temperature.attribute())) {
      warnedOfTemperature = true;
      LOG.warn(
          "The records of Neware channel {} have no {}, so they are stored without a temperature."
              + " Check temperature_input, and that the BTS Client maps a sensor to the channel.",
          name,
          temperature.attribute());
    }
    return new StoredRecord(
        Bts.whole(data, "seqid"),
        (int) Bts.whole(data, "stepid"),
        (int) Bts.whole(data, "cycleid"),
        data.getAttribute("steptype").equals("rest"),
        Bts.number(data, "testtime") / 1000,
        clockS(data.getAttribute("atime")),
        Bts.number(data, "volt"),
        Bts.number(data, "curr"),
        Math.abs(Bts.number(data, "cap")),
        temperature.celsius(data));
  }

  private Element inquire(boolean barcode) throws InstrumentException {
    String attributes = " aux=\"0\" barcode=\"" + (barcode ? 1 : 0) + "\"";
    return bts.callForOne("inquire", "inquire", address.attributes(), attributes, "true");
  }

  private static State stateOf(Element live) {
    return switch (live.getAttribute("workstatus")) {
      case "working" -> State.RUNNING;
      case "pause" -> State.PAUSED;
      case "finish" -> State.FINISHED;
      case "stop" -> State.STOPPED;
      case "protect" -> State.PROTECTED;
      default -> State.UNKNOWN;
    };
  }

  private boolean accepted(Element reply) throws InstrumentException {
    String word = reply.getTextContent().strip();
    if (!word.equals("ok") && !word.equals("false")) {
      throw link.garbled("channel " + name + " answers neither ok nor false");
    }
    return word.equals("ok");
  }

  /** Only differences are used, so the zone does not matter. */
  private static double clockS(String time) {
    try {
      return (double) LocalDateTime.parse(time.replace(' ', 'T')).toEpochSecond(ZoneOffset.UTC);
    } catch (DateTimeParseException e) {
      return Double.NaN;
    }
  }

  /** Gives the XML attributes that address a channel, which are known only once connected. */
  @FunctionalInterface
  interface AddressBook {
    String attributes() throws InstrumentException;
  }
}
