package org.cellrig.drivers.neware;

import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.stream.DoubleStream;
import org.cellrig.drivers.link.Link;
import org.w3c.dom.Element;

/** One {@code data} element of a download. A value that it lacks is NaN. */
record StoredRecord(
    long seq,
    int step,
    int cycle,
    boolean rests,
    double timeS,
    double clockS,
    double voltageV,
    double currentA,
    double stepAh,
    double temperatureC) {
  static StoredRecord of(Element data) {
    return new StoredRecord(
        (long) Bts.number(data, "seqid"),
        (int) Bts.number(data, "stepid"),
        (int) Bts.number(data, "cycleid"),
        data.getAttribute("steptype").equals("rest"),
        Bts.number(data, "testtime") / 1000,
        clockS(data.getAttribute("atime")),
        Bts.number(data, "volt"),
        Bts.number(data, "curr"),
        Math.abs(Bts.number(data, "cap")),
        temperatureC(data));
  }

  /** The auxiliary temperature of a record or of a live reading. */
  static double temperatureC(Element element) {
    double valueC = Bts.number(element, "auxtemp");
    return Link.isMeasurement(valueC) ? valueC : Double.NaN;
  }

  boolean usable() {
    return DoubleStream.of(timeS, voltageV, currentA, stepAh).allMatch(Link::isMeasurement);
  }

  /** Only differences are used, so the zone does not matter. */
  private static double clockS(String time) {
    try {
      return (double) LocalDateTime.parse(time.replace(' ', 'T')).toEpochSecond(ZoneOffset.UTC);
    } catch (DateTimeParseException e) {
      return Double.NaN;
    }
  }
}
