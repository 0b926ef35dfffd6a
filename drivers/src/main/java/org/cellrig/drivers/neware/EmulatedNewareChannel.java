package org.cellrig.drivers.neware;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.drivers.emulator.EmulatedChannel;
import org.cellrig.drivers.emulator.EmulatedChannel.State;
import org.cellrig.drivers.emulator.EmulatorHost;

/**
 * A channel of the emulated BTS Client. It stores a record each second and at both ends of a step.
 */
final class EmulatedNewareChannel {
  private static final double RECORD_PERIOD_S = 1;
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private final EmulatedChannel channel;
  private final boolean hasSensor;
  private final List<Test> tests = new ArrayList<>();

  EmulatedNewareChannel(EmulatorHost host, InstrumentConfig config, String name) {
    channel = new EmulatedChannel(host, config, name);
    hasSensor = NewareDriver.TEMPERATURE.flag(config);
    channel.atStepEdges(this::store);
    if (channel.state().running()) {
      tests.add(new Test(Instant.now(), new ArrayList<>()));
      store();
    }
  }

  void tick() throws InstrumentException {
    channel.tick();
    if (channel.state().running()) {
      List<State> records = records(0);
      if (channel.state().testTimeS() - records.get(records.size() - 1).testTimeS()
          >= RECORD_PERIOD_S) {
        store();
      }
    }
  }

  boolean start(String stepFile) throws InstrumentException {
    if (channel.state().running() || !stepFile.toLowerCase(Locale.ROOT).endsWith(".xml")) {
      return false;
    }
    tests.add(new Test(Instant.now(), new ArrayList<>()));
    channel.startSchedule();
    return true;
  }

  void stop() throws InstrumentException {
    channel.stop();
  }

  String workStatus() {
    return channel.state().running() ? "working" : tests.isEmpty() ? "finish" : "stop";
  }

  /** The attributes of an {@code inquire} reply, which has only four decimals. */
  String live() {
    State now = channel.state();
    return String.format(
        Locale.ROOT,
        "cycle_id=\"%d\" %s workstatus=\"%s\" current=\"%.4f\" voltage=\"%.4f\" capacity=\"%.4f\""
            + " totaltime=\"%.1f\" relativetime=\"%.1f\"%s",
        now.cycle(),
        now.running()
            ? "step_id=\"" + now.step() + "\" step_type=\"" + type(now) + "\""
            : "step_type=\"--\"",
        workStatus(),
        currentA(now),
        now.reading().voltageV(),
        now.stepAh(),
        now.testTimeS(),
        now.stepTimeS(),
        sensor(now));
  }

  /** The attributes of an {@code inquiredf} reply. */
  String latestTest() {
    return "testid=\"" + tests.size() + "\" count=\"" + records(0).size() + "\"";
  }

  /** The {@code data} elements from a position, which counts from 1. Test 0 is the latest. */
  List<String> download(int testId, int position, int count) {
    List<State> records = records(testId);
    List<String> elements = new ArrayList<>();
    for (int seq = Math.max(1, position); seq <= records.size() && elements.size() < count; seq++) {
      State record = records.get(seq - 1);
      Instant started = tests.get((testId == 0 ? tests.size() : testId) - 1).started();
      elements.add(
          ("<data seqid=\"%s\" stepid=\"%s\" cycleid=\"%s\" steptype=\"%s\" testtime=\"%s\" atime=\"%s\""
                  + " volt=\"%s\" curr=\"%s\" cap=\"%s\"%s />")
              .formatted(
                  seq,
                  record.step(),
                  record.cycle(),
                  type(record),
                  Math.round(record.stepTimeS() * 1000),
                  CLOCK.format(started.plusMillis(Math.round(record.testTimeS() * 1000))),
                  record.reading().voltageV(),
                  currentA(record),
                  record.stepAh(),
                  sensor(record)));
    }
    return elements;
  }

  private void store() {
    records(0).add(channel.state());
  }

  private List<State> records(int testId) {
    int id = testId == 0 ? tests.size() : testId;
    return id < 1 || id > tests.size() ? List.of() : tests.get(id - 1).records();
  }

  private String sensor(State state) {
    return hasSensor ? " auxtemp=\"" + (float) state.reading().temperatureC() + "\"" : "";
  }

  private static double currentA(State state) {
    return state.reading().outputOn() ? state.reading().currentA() : 0;
  }

  private static String type(State state) {
    return switch (state.phase()) {
      case CHARGE -> "cc";
      case HOLD -> "cv";
      case DISCHARGE -> "dc";
      case REST -> "rest";
    };
  }

  private record Test(Instant started, List<State> records) {}
}
