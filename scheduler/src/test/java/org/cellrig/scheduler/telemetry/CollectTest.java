package org.cellrig.scheduler.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.cellrig.scheduler.ScriptedBench.await;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cellrig.estimation.Estimate;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.ScriptedBench;
import org.cellrig.store.Entry;
import org.cellrig.store.StoredCheckup;
import org.cellrig.store.StoredRecording;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CollectTest {
  @TempDir Path dir;
  private final List<String> notes = new CopyOnWriteArrayList<>();

  /** A bench with the cells A and B, whose campaign is committed a fifth at a time. */
  private final class Bench implements AutoCloseable {
    final String name;
    final Study study;
    final StudyReader reader;
    final List<Entry> script = new ArrayList<>();
    Follower telemetry;
    int fifths;

    Bench(String name, long seed) {
      this.name = name;
      study = Study.open(dir.resolve(seed + ".db"), Study.Sync.RELAXED);
      reader = study.reader();
      ScriptedBench bench = new ScriptedBench(name, seed);
      bench.cell("A", 2 + 0.1 * seed).checkup().age().checkup().state("finished");
      bench.cell("B", 2).checkup().age().state("tripped");
      for (Entry entry : bench.entries()) {
        script.add(entry);
        if (entry instanceof Entry.SampleLogged s && s.seq() % 50 == 0) {
          Estimate estimate =
              s.seq() == 0
                  ? Estimate.decline("too soon")
                  : Estimate.ofSoc(s.sample().voltageV() / 7, 0.1);
          script.add(
              new Entry.Estimated(
                  s.recording(), s.seq(), s.sample().timeS(), "ekf", 1, estimate, Double.NaN));
        }
      }
    }

    void publishTo(TestBroker broker) {
      telemetry = Telemetry.start(study, name, broker.config(), null);
    }

    void advance() {
      study.commit(script.subList(script.size() * fifths / 5, script.size() * ++fifths / 5));
      if (telemetry != null) {
        telemetry.wake();
      }
    }

    @Override
    public void close() {
      telemetry.finish(false);
      reader.close();
      study.close();
    }
  }

  private static long samples(StudyReader reader) {
    return reader.recordings().stream().mapToLong(StoredRecording::samples).sum();
  }

  /** All that is stored of a cell, without the ids and names that collecting changes. */
  private static List<Object> contents(StudyReader reader, String cell) {
    List<Object> contents = new ArrayList<>();
    for (StoredRecording r : reader.recordings(cell)) {
      contents.add(r.checkup() + " " + r.benchTimeS() + " " + r.ended());
      contents.addAll(reader.samples(r.id(), 0, 1_000_000));
      reader
          .steps(r.id())
          .forEach(s -> contents.add(s.toString().replaceFirst("recording=\\d+", "")));
      reader.estimates(r.id(), 0, Long.MAX_VALUE).forEach(e -> contents.add(Payloads.Row.of(e)));
    }
    reader.cellStatuses().stream()
        .filter(s -> s.cell().equals(cell))
        .forEach(s -> contents.add(s.state()));
    reader.eventsAfter(0, Entry.Level.INFO, 999).stream()
        .filter(event -> cell.equals(event.value().cell()))
        .forEach(event -> contents.add(event.value().message()));
    return contents;
  }

  private static boolean holds(StudyReader all, String as, Bench bench) {
    return contents(all, as + "/A").equals(contents(bench.reader, "A"))
        && contents(all, as + "/B").equals(contents(bench.reader, "B"));
  }

  @ParameterizedTest(name = "Mosquitto if installed: {0}")
  @ValueSource(booleans = {true, false})
  void twoBenchesArriveWholeThoughTheBrokerAndThenTheCollectorStop(boolean mosquitto)
      throws Exception {
    try (TestBroker broker = new TestBroker(dir, mosquitto).start();
        Bench north = new Bench("north", 1);
        Bench south = new Bench("south", 2);
        Study study = Study.open(dir.resolve("all.db"), Study.Sync.RELAXED);
        StudyReader all = study.reader()) {
      List<Bench> benches = List.of(north, south);
      benches.forEach(bench -> bench.publishTo(broker));
      try (Collector first = Collector.start(study, broker.config(), notes::add)) {
        benches.forEach(Bench::advance);
        await("the first samples", () -> samples(all) > 0);
        benches.forEach(Bench::advance);
        broker.stop();
        benches.forEach(Bench::advance);
        await("a warning", () -> !north.reader.latestEvents(Entry.Level.WARNING, 1).isEmpty());
        broker.start();
        await("the backlog", () -> samples(all) == samples(north.reader) + samples(south.reader));
      }
      // What the broker takes now is acknowledged to the benches, and then lost with it.
      try (Listener listener = new Listener(broker.config(), "cellrig/north/A/samples")) {
        north.advance();
        south.advance();
        await("publishing", () -> !listener.heard().isEmpty());
      }
      broker.stop();
      broker.start();
      benches.forEach(Bench::advance);
      try (Collector second = Collector.start(study, broker.config(), notes::add)) {
        await("everything", () -> holds(all, "north", north) && holds(all, "south", south));
      }
      assertThat(samples(all)).isEqualTo(samples(north.reader) + samples(south.reader));
      north.study.measureCheckups();
      assertThat(all.checkups("north/A"))
          .extracting(StoredCheckup::capacityAh)
          .hasSize(2)
          .doesNotContain(Double.NaN)
          .isEqualTo(north.reader.checkups("A").stream().map(StoredCheckup::capacityAh).toList());
      assertThat(all.chamberStatuses())
          .extracting(Entry.ChamberStatus::chamber)
          .contains("north/oven");
      assertThat(all.runs()).hasSize(2).allMatch(run -> run.sources().isEmpty());
    }
  }

  @Test
  void benchesOfOneNameThatEndedUnheardDeliverWhenRunAgain() throws Exception {
    try (TestBroker broker = new TestBroker(dir, true);
        Bench one = new Bench("lab", 1);
        Bench other = new Bench("lab", 2);
        Study study = Study.open(dir.resolve("all.db"), Study.Sync.RELAXED);
        StudyReader all = study.reader()) {
      for (int k = 0; k < 5; k++) {
        one.advance();
        other.advance();
      }
      // One ends with no broker, and the other with no collector.
      one.publishTo(broker);
      one.telemetry.finish(true);
      broker.start();
      other.publishTo(broker);
      other.telemetry.finish(true);
      try (Collector collector = Collector.start(study, broker.config(), notes::add)) {
        await("the collector", () -> notes.stream().anyMatch(note -> note.startsWith("Asking")));
        await("the first", () -> runAgain(one, broker) && holds(all, "lab", one));
        await("the second", () -> runAgain(other, broker) && holds(all, "lab-2", other));
      }
      assertThat(samples(all)).isEqualTo(samples(one.reader) + samples(other.reader));
    }
  }

  @Test
  void malformedMessagesAreReportedAndPassedOver() throws Exception {
    try (TestBroker broker = new TestBroker(dir, true).start();
        Bench bench = new Bench("lab", 1);
        Study study = Study.open(dir.resolve("all.db"), Study.Sync.RELAXED);
        StudyReader all = study.reader();
        Collector collector = Collector.start(study, broker.config(), notes::add)) {
      bench.publishTo(broker);
      bench.advance();
      await("the first samples", () -> holds(all, "lab", bench));
      String header = "{\"bench\":\"lab\",\"study\":\"" + bench.reader.id() + "\"";
      BrokerLink other = new BrokerLink(broker.config(), name -> null);
      other.connect("other", null, "nothing", (topic, payload) -> {});
      for (String text :
          List.of("on", "null", "[1]", "{}", header + "}", header + ",\"entries\":[null]}")) {
        for (String leaf :
            List.of(
                "A/samples", "A/estimate", "A/state", "log", "position", "status", "collected")) {
          byte[] payload = text.getBytes(StandardCharsets.UTF_8);
          other.publish(List.of(new Topics.Message("cellrig/lab/" + leaf, payload, false)));
        }
      }
      other.disconnect();
      bench.advance();
      await("the next samples", () -> holds(all, "lab", bench));
      assertThat(notes).filteredOn(note -> note.contains("was not stored")).isNotEmpty();
    }
  }

  private static boolean runAgain(Bench bench, TestBroker broker) {
    bench.publishTo(broker);
    bench.telemetry.finish(true);
    return true;
  }
}
