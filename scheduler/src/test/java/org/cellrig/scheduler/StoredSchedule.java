package org.cellrig.scheduler;

import java.util.ArrayList;
import java.util.List;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.Reading;
import org.cellrig.drivers.Setpoint;
import org.cellrig.scheduler.internal.steps.Setpoints;

/** A maker's software that cycles a cell, takes a record at each reading, and keeps them all. */
final class StoredSchedule implements FollowedChannel {
  final List<Row> rows = new ArrayList<>();
  int stops;

  private final World world;
  private final FaultyChannel channel;
  private int step;
  private int cycle;
  private double stepFromS;

  StoredSchedule(World world, FaultyChannel channel) {
    this.world = world;
    this.channel = channel;
  }

  void runUnwatchedFor(double durationS) {
    for (double endS = world.nowS() + durationS; world.nowS() < endS; ) {
      world.advanceTo(world.nowS() + 20);
      World.surely(this::read);
    }
  }

  @Override
  public Reading read() throws InstrumentException {
    Reading reading = channel.read();
    if (step > 0
        && world.nowS() > stepFromS
        && (rows.isEmpty() || world.nowS() > rows.get(rows.size() - 1).testTimeS())) {
      rows.add(new Row(String.valueOf(rows.size() + 1), world.nowS(), step, cycle, true, reading));
    }
    boolean over =
        step == 0
            || (world.nowS() > stepFromS
                && (step % 2 == 0
                    ? world.nowS() - stepFromS >= 300
                    : Math.abs(reading.currentA()) < 0.5));
    if (over && stops == 0) {
      step = step % 4 + 1;
      cycle += step == 1 ? 1 : 0;
      stepFromS = world.nowS();
      double currentA = cycle % 4 == 0 ? 1.25 : 5;
      channel.apply(
          step == 1
              ? new Setpoint.Current(currentA, 4.2)
              : step == 3 ? new Setpoint.Current(-currentA, 2.75) : Setpoints.REST);
    }
    return reading;
  }

  @Override
  public List<Row> poll(String bookmark) {
    int from = bookmark.isEmpty() ? 0 : Integer.parseInt(bookmark);
    return List.copyOf(rows.subList(from, Math.min(rows.size(), from + 100)));
  }

  @Override
  public void start(String schedule, String testName) {
    throw new AssertionError("the lab file names no schedule to start");
  }

  @Override
  public void stop() throws InstrumentException {
    stops++;
    channel.off();
  }
}
