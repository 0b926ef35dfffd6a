package org.cellrig.scheduler.telemetry;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellrig.scheduler.ScriptedBench.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.cellrig.labconfig.Alerts;
import org.cellrig.labconfig.Alerts.Security;
import org.cellrig.scheduler.Follower;
import org.cellrig.scheduler.internal.mail.Letter;
import org.cellrig.scheduler.internal.mail.MailServer;
import org.cellrig.store.Entry;
import org.cellrig.store.Study;
import org.cellrig.store.StudyReader;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class MailTest {
  private static final Letter LETTER = new Letter("s", "t");

  @TempDir Path dir;
  private Study study;

  @BeforeEach
  void open() {
    study = Study.open(dir.resolve("lab.db"), Study.Sync.RELAXED);
  }

  @AfterEach
  void close() {
    study.close();
  }

  private static Alerts.Mail plain(int port, String... to) {
    return new Alerts.Mail(
        "127.0.0.1", port, Security.NONE, "rig@lab.test", List.of(to), null, null, null, null);
  }

  private static Alerts.Mail secure(String host, int port, Path trusted) {
    return new Alerts.Mail(
        host,
        port,
        Security.STARTTLS,
        "rig@lab.test",
        List.of("a@lab.test"),
        "lab",
        "SECRET",
        trusted == null ? null : trusted.toString(),
        null);
  }

  private Follower telemetry(Alerts.Mail mail, String password) {
    return Telemetry.start(
        study, "b1", null, null, new Alerts(mail, null), name -> password, Clock.systemUTC());
  }

  private static Entry.Event alarm(String cell, String message) {
    return new Entry.Event(Instant.now(), cell, Entry.Level.ALARM, message);
  }

  private String events() {
    try (StudyReader reader = study.reader()) {
      return reader.latestEvents(Entry.Level.INFO, 99).toString();
    }
  }

  @Test
  void alarmsGoOnceOverStartTlsAndNoPasswordIsStored() throws Exception {
    Path[] files = SmtpServer.certify(dir);
    try (SmtpServer server = new SmtpServer(0, files)) {
      Alerts.Mail mail = secure("127.0.0.1", server.port, files[0]);
      Instant lastMonth = Instant.now().minus(Duration.ofDays(30));
      study.commit(
          List.of(
              new Entry.Event(lastMonth, "A", Entry.Level.ALARM, "history"),
              alarm("A", "hot"),
              alarm("B", "hotter")));
      telemetry(mail, "gu3ss").finish(true);
      assertThat(events()).contains("refuses the login");
      telemetry(mail, "s3cr3t").finish(true);
      JsonNode letter = server.nextLetter();
      assertThat(letter.get("subject").asText()).isEqualTo("cellrig 2 alarms on b1, cell A: hot");
      assertThat(letter.get("text").asText()).contains("A: hot", "B: hotter");
      study.commit(List.of(alarm(null, "cold")));
      telemetry(mail, "s3cr3t").finish(true);
      assertThat(server.nextLetter().get("subject").asText())
          .isEqualTo("cellrig alarm on b1: cold");
    }
    for (String file : List.of("lab.db", "lab.db-wal")) {
      assertThat(Files.readString(dir.resolve(file), ISO_8859_1)).doesNotContain("s3cr3t", "gu3ss");
    }
    assertThatThrownBy(() -> telemetry(secure("127.0.0.1", 1, null), null))
        .hasMessageContaining("SECRET, for the password, is not set");
  }

  @Test
  void thePasswordGoesOnlyToAServerThatProvesItsName() throws Exception {
    Path[] files = SmtpServer.certify(dir);
    try (SmtpServer server = new SmtpServer(0, files);
        SmtpServer withoutTls = new SmtpServer(0)) {
      for (Alerts.Mail mail :
          List.of(
              secure("127.0.0.1", server.port, null),
              secure("localhost", server.port, files[0]),
              secure("127.0.0.1", withoutTls.port, null))) {
        assertThatThrownBy(() -> new MailServer(mail, "s3cr3t").send(LETTER))
            .hasMessageContaining("TLS");
      }
    }
  }

  @Test
  void aCellsNameStaysTextInTheSubject() throws Exception {
    try (SmtpServer server = new SmtpServer(0)) {
      MailServer mail = new MailServer(plain(server.port, "a@lab.test", "gone@lab.test"), null);
      for (String name :
          List.of(
              "A\r\nBcc: x@lab.test\r\n\r\n.\r\n",
              "25 \u00b0C \u7535\u6c60",
              "=?utf-8?q?A=0ABcc:_x?=")) {
        assertThat(mail.send(Letter.ofAlarms("b1", List.of(alarm(name, "hot")), ZoneId.of("UTC"))))
            .containsExactly("gone@lab.test");
        JsonNode letter = server.nextLetter();
        assertThat(letter.get("subject").asText())
            .isEqualTo("cellrig alarm on b1, cell " + name.replaceAll("[\r\n]+", " ") + ": hot");
        assertThat(letter.get("headers").toString()).doesNotContain("Bcc");
        assertThat(letter.get("to").toString()).isEqualTo("[\"a@lab.test\"]");
        assertThat(letter.get("text").asText()).contains(name + ": hot");
      }
    }
  }

  @Test
  void anAlarmIsMailedThoughTheDatabaseIsGone() throws Exception {
    try (SmtpServer server = new SmtpServer(0)) {
      Follower telemetry = telemetry(plain(server.port, "a@lab.test"), null);
      try (Stream<Path> files = Files.list(dir)) {
        files.forEach(file -> file.toFile().delete());
      }
      for (String message : List.of("the database is gone", "hot")) {
        telemetry.unstored(alarm(null, message));
        assertThat(server.nextLetter().get("subject").asText()).endsWith(message);
      }
      telemetry.unstored(alarm(null, "the last word"));
      telemetry.finish(false);
      assertThat(server.nextLetter().get("subject").asText()).endsWith("the last word");
    }
  }

  @Test
  void aMuteServerHoldsUpNoCommitAndTheAlarmWaitsForOneThatWorks() throws Exception {
    Follower telemetry;
    int port;
    try (ServerSocket mute = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = mute.getLocalPort();
      telemetry = telemetry(plain(port, "a@lab.test"), null);
      telemetry.unstored(alarm("A", "hot"));
      try (Socket waiting = mute.accept()) {
        study.commit(List.of(alarm("B", "hotter")));
        telemetry.wake();
        telemetry.unstored(alarm("C", "hottest"));
        assertThat(events()).as("it still waits on " + waiting).doesNotContain("cannot be reached");
      }
    }
    await("the warning", () -> events().contains("The mail server cannot be reached"));
    try (SmtpServer server = new SmtpServer(port)) {
      assertThat(server.nextLetter().get("text").asText())
          .contains("A: hot", "B: hotter", "C: hottest");
      telemetry.finish(true);
    }
  }

  @Test
  void aSummaryGoesOnceADayWhateverTheRestartsAndAtTheEnd() throws Exception {
    study.commit(
        List.of(
            new Entry.CellAdded("A", 5, 4.2, 2.5),
            new Entry.CellStatus(
                "A",
                Instant.parse("2040-01-01T00:00:00Z"),
                0,
                "ch1",
                null,
                "running",
                "",
                "aging",
                "",
                42,
                3,
                3.9,
                2.5,
                Double.NaN,
                0.5,
                0.934,
                0,
                864_000),
            new Entry.Event(Instant.now(), "A", Entry.Level.WARNING, "a gap")));
    try (SmtpServer server = new SmtpServer(0)) {
      MailServer mail = new MailServer(plain(server.port, "a@lab.test"), null);
      // 08:00 in Tokyo is 23:00 UTC of the day before.
      for (String at : List.of("01T03:00", "01T22:59", "01T23:01", "02T12:00", "02T13:00")) {
        Clock clock = Clock.fixed(Instant.parse("2030-01-" + at + ":00Z"), ZoneId.of("Asia/Tokyo"));
        MailSender sender =
            new MailSender(study, "b1", mail, LocalTime.of(8, 0), new UnstoredAlarms(), clock);
        sender.pass(false);
        sender.pass(at.equals("02T13:00"));
        sender.close();
      }
      JsonNode first = server.nextLetter();
      assertThat(first.get("subject").asText()).isEqualTo("cellrig daily summary of b1: 1 running");
      assertThat(first.get("text").asText())
          .contains(
              "aging, cycle 42, SOH 93.4 %, 3.900 V, 2.500 A, about 10.0 days left", "A: a gap");
      assertThat(server.nextLetter().get("text").asText()).contains("No warning or alarm");
      assertThat(server.nextLetter().get("subject").asText()).startsWith("cellrig final summary");
    }
  }
}
