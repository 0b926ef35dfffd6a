package org.cellrig.scheduler.internal.chamber;

import java.util.Map;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.scheduler.internal.journal.BenchClock;
import org.cellrig.scheduler.internal.journal.Outbox;
import org.cellrig.scheduler.internal.lanes.Link;
import org.cellrig.scheduler.internal.lanes.Task;
import org.cellrig.store.Entry;

/** Reads a channel for the sake of its temperature sensor, which another channel borrows. */
public final class SensorTask extends Task implements Thermometer {
  private static final double PERIOD_S = 1;
  private static final double STALE_S = 15;

  private record Last(double atS, double temperatureC) {}

  private final Link.Exchange<Reading> sensor;
  private volatile Last last = new Last(Double.NEGATIVE_INFINITY, Double.NaN);

  public SensorTask(Link link, Link.Exchange<Reading> sensor, BenchClock clock) {
    super(link, new Outbox(clock, null), clock);
    this.sensor = sensor;
  }

  @Override
  public double temperatureAt(double nowS) {
    Last reading = last;
    return nowS - reading.atS() <= STALE_S ? reading.temperatureC() : Double.NaN;
  }

  @Override
  public void tick() {
    dueS = leaving() ? NEVER : clock.nowS() + PERIOD_S;
    try {
      link.ensure(outbox);
      double temperatureC = link.ask(sensor).temperatureC();
      last = new Last(clock.nowS(), temperatureC);
    } catch (InstrumentException e) {
      // The last reading goes stale, which holds the cells that depend on it.
    }
  }

  @Override
  public void leave() {}

  @Override
  public boolean goesFirst() {
    return true;
  }

  @Override
  public void save(Map<String, Entry> latest, BenchClock campaign) {}
}
