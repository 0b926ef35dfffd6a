package org.cellrig.scheduler.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.cellrig.labconfig.Lab;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HeartbeatTest {
  @Test
  void beatsOnlyAfterACommitAndAnIntervalAndNeverStoresItsUrl(@TempDir Path dir) throws Exception {
    AtomicInteger beats = new AtomicInteger();
    HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    server.createContext(
        "/s3cret",
        exchange -> {
          exchange.sendResponseHeaders(beats.incrementAndGet() <= 3 ? 200 : 503, -1);
          exchange.close();
        });
    server.start();
    String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/s3cret";
    Webhook address = new Webhook("heartbeat", new Lab.Webhook(null, "BEAT"), name -> url);
    try (Study study = Study.open(dir.resolve("lab.db"), Study.Sync.RELAXED);
        StudyReader reader = study.reader()) {
      AtomicBoolean committed = new AtomicBoolean();
      Heartbeat hourly = new Heartbeat(study, address, 3600, committed);
      Heartbeat eager = new Heartbeat(study, address, 0, committed);
      for (Heartbeat heartbeat : new Heartbeat[] {hourly, hourly, eager, eager}) {
        committed.set(true);
        heartbeat.pass(false);
      }
      assertThat(beats).hasValue(3);
      eager.pass(false);
      assertThat(beats).as("a run that commits nothing").hasValue(3);
      committed.set(true);
      eager.pass(false);
      assertThat(reader.latestEvents(Entry.Level.WARNING, 9).toString())
          .contains("HTTP 503")
          .doesNotContain("s3cret");
    } finally {
      server.stop(0);
    }
  }
}
