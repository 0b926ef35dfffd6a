package org.cellrig.scheduler.telemetry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellrig.scheduler.ScriptedBench.await;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import org.cellrig.labconfig.Lab;
import org.cellrig.scheduler.Follower;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WebhookTest {
  private static final Lab.Webhook HOOK = new Lab.Webhook(null, "HOOK");

  @TempDir Path dir;
  private final Queue<Integer> refusals = new ConcurrentLinkedQueue<>();
  private final List<String> taken = new CopyOnWriteArrayList<>();
  private HttpServer server;
  private Study study;

  @BeforeEach
  void start() throws Exception {
    study = Study.open(dir.resolve("lab.db"), Study.Sync.RELAXED);
    server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext(
        "/s3cret",
        exchange -> {
          String text = new ObjectMapper().readTree(exchange.getRequestBody()).get("text").asText();
          Integer refusal = refusals.poll();
          if (refusal == null) {
            taken.add(text);
          }
          exchange.sendResponseHeaders(refusal == null ? 204 : refusal, -1);
          exchange.close();
        });
    server.start();
  }

  @AfterEach
  void stop() {
    server.stop(0);
    study.close();
  }

  private Follower telemetry() {
    String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/s3cret";
    return Telemetry.start(study, "b1", null, HOOK, name -> url);
  }

  private static Entry.Event alarm(String message) {
    return new Entry.Event(Instant.now(), "A", Entry.Level.ALARM, message);
  }

  @Test
  void eachAlarmArrivesOnceThroughFailuresAndRestartsAndNoEventHoldsTheUrl() throws Exception {
    refusals.addAll(List.of(503, 400));
    study.commit(
        List.of(
            alarm("unacceptable"),
            alarm("hot"),
            new Entry.Event(Instant.now(), "A", Entry.Level.WARNING, "warm")));
    Follower first = telemetry();
    await("a retry", () -> !taken.isEmpty());
    first.finish(true);
    study.commit(List.of(alarm("cold")));
    telemetry().finish(true);
    assertThat(taken)
        .containsExactly("cellrig alarm on b1, cell A: hot", "cellrig alarm on b1, cell A: cold");
    try (StudyReader reader = study.reader()) {
      assertThat(reader.latestEvents(Entry.Level.INFO, 99).toString())
          .contains("HTTP 503", "HTTP 400", "is back")
          .doesNotContain("s3cret");
    }
  }

  @Test
  void anAlarmThatCouldNotBeStoredGoesOutAndIsNotRepeatedOnceItIs() throws Exception {
    Entry.Event full = alarm("disk full");
    Follower telemetry = telemetry();
    telemetry.unstored(full);
    await("the alarm", () -> !taken.isEmpty());
    study.commit(List.of(full));
    telemetry.finish(true);
    assertThat(taken).hasSize(1);
  }

  @Test
  void aMissingOrMalformedUrlIsRefusedWithoutBeingQuoted() {
    assertThatThrownBy(() -> Telemetry.start(study, "b1", null, HOOK, name -> null))
        .hasMessageContaining("HOOK is not set");
    assertThatThrownBy(() -> Telemetry.start(study, "b1", null, HOOK, name -> "no s3cret"))
        .hasMessageNotContaining("s3cret")
        .hasNoCause();
  }
}
