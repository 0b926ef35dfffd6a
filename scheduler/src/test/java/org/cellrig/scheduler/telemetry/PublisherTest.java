package org.cellrig.scheduler.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellrig.scheduler.ScriptedBench.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.cellrig.estimation.Estimate;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.ScriptedBench;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.eclipse.paho.client.mqttv3.MqttTopic;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublisherTest {
  @TempDir Path dir;

  @Test
  void subscribersSeeTheDocumentedTopicsAndALateOneSeesTheRetained() throws Exception {
    ScriptedBench bench = new ScriptedBench("b1", 1);
    bench.cell("A/1+", 2).age();
    String cell = "cellrig/b1/A%2F1%2B/";
    try (TestBroker broker = new TestBroker(dir, true).start();
        Study study = Study.open(dir.resolve("lab.db"), Study.Sync.RELAXED);
        Listener early = new Listener(broker.config(), "cellrig/#")) {
      study.commit(bench.entries());
      study.commit(
          List.of(new Entry.Estimated(1, 3, 160, "ekf", 2, Estimate.ofSoc(0.5, 0.01), 0.25)));
      Follower telemetry = Telemetry.start(study, "b1", broker.config(), null);
      telemetry.unstored(new Entry.Event(Instant.EPOCH, null, Entry.Level.ALARM, "disk full"));
      await("an alarm", () -> !early.on("cellrig/b1/event").isEmpty());
      await("the status", () -> !early.on("cellrig/b1/status").isEmpty());
      telemetry.finish(false);
      JsonNode samples = early.on(cell + "samples").get(0);
      assertThat(samples.get("cell").asText()).isEqualTo("A/1+");
      assertThat(samples.get("first_seq").asInt()).isZero();
      assertThat(samples.at("/time_s/1").asDouble()).isEqualTo(80);
      assertThat(samples.at("/current_a/1").asDouble()).isEqualTo(-2);
      assertThat(samples.at("/chamber_c/1").isNull()).isTrue();
      assertThat(early.on(cell + "estimate").get(0).at("/estimates/0").toString())
          .isEqualTo(
              "{'seq':3,'time_s':160.0,'estimator':'ekf','model_version':2,'soc':0.5,'soc_sigma':0.01,'soh':null,'soh_sigma':null,'coulomb_soc':0.25,'declined':null}"
                  .replace('\'', '"'));
      assertThat(early.on(cell + "event").get(0).get("level").asText()).isEqualTo("info");
      assertThat(early.on("cellrig/b1/event").get(0).get("message").asText())
          .isEqualTo("disk full");
      assertThat(early.heard().toString()).doesNotContain("private", "NaN");
      await(
          "the goodbye",
          () ->
              early.on("cellrig/b1/status").stream().anyMatch(it -> !it.get("online").asBoolean()));
      try (Listener late = new Listener(broker.config(), "cellrig/#")) {
        await("retained messages", () -> late.heard().size() == 3);
        assertThat(late.on(cell + "state").get(0).get("state").asText()).isEqualTo("running");
        assertThat(late.on("cellrig/b1/status").get(0).get("lost").asBoolean()).isFalse();
      }
    }
  }

  @Test
  void theBrokerAnnouncesABenchWhoseLinkBreaks() throws Exception {
    try (TestBroker broker = new TestBroker(dir, true).start();
        Study study = Study.open(dir.resolve("lab.db"), Study.Sync.RELAXED);
        Listener listener = new Listener(broker.config(), "cellrig/b1/status")) {
      BrokerLink link = new BrokerLink(broker.config(), name -> null);
      Publisher publisher = new Publisher(study, "b1", link, new UnstoredAlarms());
      publisher.pass(false);
      link.drop();
      await("the will", () -> listener.heard().size() == 2);
      publisher.close();
      assertThat(listener.heard())
          .extracting(it -> it.json().get("online").asBoolean())
          .containsExactly(true, false);
      assertThat(listener.heard().get(1).json().get("lost").asBoolean()).isTrue();
    }
  }

  @Test
  void aWrongPasswordIsReportedWithoutBeingRepeatedAndTheRightOneGetsIn() throws Exception {
    try (TestBroker broker = new TestBroker(dir, false).start("sesame");
        Study study = Study.open(dir.resolve("lab.db"), Study.Sync.RELAXED);
        StudyReader reader = study.reader()) {
      Lab.Broker login = new Lab.Broker(broker.config().url(), "lab", "PASS", null);
      assertThatThrownBy(() -> Telemetry.start(study, "b1", login, null, name -> null))
          .isInstanceOf(TelemetryException.class)
          .hasMessageContaining("PASS");
      Follower refused = Telemetry.start(study, "b1", login, null, Map.of("PASS", "barley")::get);
      await("a warning", () -> reader.lastFact() > 0);
      refused.finish(false);
      assertThat(reader.latestEvents(Entry.Level.WARNING, 1).get(0).value().message())
          .contains("refused the login")
          .doesNotContain("barley");
      Telemetry.start(study, "b1", login, null, Map.of("PASS", "sesame")::get).finish(true);
      assertThat(study.savedStates().get("telemetry/mqtt")).contains("\"log\":1");
    }
  }

  @Test
  void aBurstGoesOutWhileTheClientsOwnThreadIsBusy() throws Exception {
    Semaphore busy = new Semaphore(0);
    try (TestBroker broker = new TestBroker(dir, true).start()) {
      BrokerLink link = new BrokerLink(broker.config(), name -> null);
      link.connect("test", null, "echo", (topic, payload) -> busy.acquireUninterruptibly());
      link.publish(List.of(new Topics.Message("echo", new byte[1], false)));
      await("the echo", busy::hasQueuedThreads);
      link.publish(Collections.nCopies(500, new Topics.Message("burst", new byte[1], false)));
      assertThat(link.isConnected()).isTrue();
      busy.release();
      link.disconnect();
    }
  }

  @Property(tries = 300, seed = "1")
  void anyNameBecomesOneValidTopicLevelThatDecodesToIt(@ForAll String name) {
    String level = Topics.escape(name);
    MqttTopic.validate("cellrig/" + level, false);
    assertThat(level).doesNotContain("/");
    assertThat(URLDecoder.decode(level, StandardCharsets.UTF_8)).isEqualTo(name);
  }
}
