package org.cellrig.app.internal.run;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.cellrig.app.Cli;
import org.cellrig.app.MadeUpStudy;
import org.cellrig.app.dashboard.Dashboard;
import org.cellrig.app.internal.cli.Output;
import org.cellrig.scheduler.Steering;
import org.cellrig.service.internal.session.RunDashboard;
import org.cellrig.store.Entry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DashboardTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();
  private static final String JSON = "Content-Type: application/json";
  private static final String STOP = "{\"command\": \"stop\", \"cell\": \"A\"}";

  @TempDir Path folder;
  private final List<String> commands = new CopyOnWriteArrayList<>();
  private final Steering run =
      (command, cell) -> new Steering.Reply(commands.add(command + " " + cell), "noted");
  private Dashboard dashboard;

  private record Answer(int status, String head, String body) {
    JsonNode json() throws IOException {
      return new ObjectMapper().readTree(body);
    }
  }

  @AfterEach
  void stop() {
    if (dashboard != null) {
      dashboard.close();
    }
  }

  @Test
  void raisesWhatNeedsAttentionAndNothingElse() throws IOException {
    MadeUpStudy study =
        new MadeUpStudy("c", false)
            .cell("well", "running", -3600)
            .cell("held", "holding", -3600)
            .cell("silent", "running", 600)
            .cell("hot", "tripped", 600)
            .cell("done", "finished", 600)
            .add(
                new Entry.ChamberStatus(
                    "oven", Instant.now().plusSeconds(3600), "out-of-band", 30, 25))
            .add(new Entry.Event(Instant.now(), "hot", Entry.Level.ALARM, "too hot"));
    for (int k = 0; k < 100; k++) {
      study.add(new Entry.Event(Instant.now(), null, Entry.Level.WARNING, "chatter"));
    }
    serve(study, null, run);

    JsonNode overview = get("/api/overview").json();

    assertThat(overview.get("concerns"))
        .extracting(it -> it.get("level").asText(), it -> it.at("/subjects/0").asText())
        .containsExactly(
            tuple("alarm", "silent"),
            tuple("alarm", "hot"),
            tuple("warning", "held"),
            tuple("warning", "oven"),
            tuple("warning", "hot"));
    assertThat(overview.get("cells"))
        .extracting(it -> it.get("stale").asBoolean())
        .containsExactly(false, false, true, false, false);
    assertThat(overview.get("events").findValuesAsText("message")).contains("too hot");
    assertThat(overview.at("/cells/0/status/temperature_c").isNull()).isTrue();
  }

  @Test
  void anEstimateAgreesWithinTwoSigmaOrThreePoints() throws IOException {
    serve(
        oneCell()
            .spikes("A", 100)
            .estimate("a-near", 99, 0.52, 0.001)
            .estimate("b-far", 99, 0.55, 0.01)
            .estimate("c-unsure", 99, 0.55, 0.03),
        null,
        run);

    assertThat(get("/api/overview").json().findValuesAsText("agrees"))
        .containsExactly("true", "false", "true");
  }

  @Test
  void aStoppedCellIsNotLiveAndItsEstimatesAreNotJudged() throws IOException {
    MadeUpStudy study = new MadeUpStudy("c", false).cell("A", "stopped", 1).cell("B", "running", 0);
    serve(study.spikes("A", 41).estimate("far", 40, 0.9, 0.01), null, run);

    JsonNode overview = get("/api/overview").json();

    assertThat(overview.at("/cells/0/live").asBoolean()).isFalse();
    // Its status is of bench time 100 s, and its last sample of 40 s.
    assertThat(
            overview.at("/cells/0/reading_age_s").asDouble()
                - overview.at("/cells/0/age_s").asDouble())
        .isBetween(59.99, 60.01);
    assertThat(overview.at("/cells/0/estimates/0/stale").asBoolean()).isTrue();
    assertThat(overview.at("/cells/0/estimates/0/agrees").isNull()).isTrue();
    assertThat(overview.get("ended").isNull()).isTrue();
  }

  @Test
  void anAlarmNeedsAttentionUntilItIsAcknowledged() throws IOException {
    Instant lastWeek = Instant.now().minusSeconds(7 * 86_400);
    MadeUpStudy study = new MadeUpStudy("c", false).cell("A", "finished", 0);
    for (int k = 0; k < 30; k++) {
      study.add(new Entry.Event(lastWeek, "A", Entry.Level.ALARM, "alarm " + k));
    }
    serve(study, null, null);

    assertThat(get("/api/overview").json().get("events_left_out").asInt()).isEqualTo(5);
    assertThat(acknowledge("{\"event\": 30, \"note\": \"seen\"}").json().get("alarms").asInt())
        .isOne();
    assertThat(acknowledge("{\"through\": 29}").json().get("alarms").asInt()).isEqualTo(29);
    assertThat(acknowledge("{\"event\": 30, \"note\": \"x\"}").json().get("done").asBoolean())
        .isFalse();
    for (String wrong : List.of("{}", "{\"event\": \"1\"}", "{\"event\": 1, \"note\": 2}", "[")) {
      assertThat(acknowledge(wrong).status()).as(wrong).isEqualTo(400);
    }
    assertThat(exchange("POST /api/acknowledge", "{}", JSON, "Origin: null").status())
        .isEqualTo(403);
    assertThat(exchange("POST /api/acknowledge", "{}").status()).isEqualTo(415);

    JsonNode overview = get("/api/overview").json();
    assertThat(overview.get("concerns")).isEmpty();
    assertThat(overview.at("/events/0/acknowledged/note").asText()).isEqualTo("seen");
    assertThat(overview.get("ended").asText()).isEqualTo("Every cell has finished.");
  }

  @Test
  void givesAnOpenPageTheLastStateBeforeItCloses() throws Exception {
    serve(new MadeUpStudy("c", false).cell("A", "tripped", 0).cell("B", "stopped", 0), null, run);
    assertThat(get("/api/overview?page=p").json().get("ended").isNull()).isTrue();

    Thread closing = new Thread(dashboard::close);
    closing.start();
    Answer last = get("/api/overview?page=p");
    while (!last.head().contains("Cellrig-Closing")) {
      last = get("/api/overview?page=p");
    }

    assertThat(last.json().get("ended").asText()).endsWith("1 stopped, 1 tripped.");
    assertThat(last.json().at("/cells/0/live").asBoolean()).isFalse();
    closing.join();
  }

  @Test
  void placesCheckupsAndNotesOnTheAxisAndGivesACheckupsFiles() throws IOException {
    Instant began = Instant.parse("2026-03-02T08:00:00Z");
    MadeUpStudy study = oneCell().checkup("A", 0, 2).checkup("A", 1, 1.8);
    study.add(new Entry.Note(began.plusSeconds(500), "A", "moved", "ann"));
    study.add(new Entry.Note(began.plusSeconds(600), "B", "another cell's", "ann"));
    serve(study, null, null);

    JsonNode history = get("/api/cell?name=A").json();
    assertThat(history.at("/checkups/1/start_s").asDouble()).isEqualTo(1e5);
    assertThat(history.at("/checkups/1/recordings/0").asText()).isEqualTo("cycles");
    assertThat(history.get("marks").findValuesAsText("time_s")).containsExactly("500.0");
    assertThat(get("/api/study").json().at("/0/checkups/1/soh").asDouble()).isBetween(0.899, 0.901);
    assertThat(get("/api/checkup?name=A&checkup=1").json().get("curves")).hasSize(2);
    assertThat(get("/api/checkup.csv?name=A&checkup=1").body().lines())
        .hasSize(1 + 4 * 101)
        .startsWith(
            "recording,name,time_s,voltage_v,current_a,temperature_c,step",
            "2,cycles,0,3.1,1,25,1");
    assertThat(get("/api/checkup.csv?name=A&checkup=1&table=dqdv").body())
        .startsWith("cell,checkup");
    assertThat(get("/api/checkup.csv?name=A&checkup=1&table=x").status()).isEqualTo(400);
    for (String missing :
        List.of(
            "checkup?name=A&checkup=2",
            "checkup.csv?name=B&checkup=0",
            "plan?name=B",
            "agreement?name=B")) {
      assertThat(get("/api/" + missing).status()).as(missing).isEqualTo(404);
    }
  }

  @Test
  void sumsUpEachEstimateOnceHoweverOftenItIsAsked() throws IOException {
    serve(
        oneCell().spikes("A", 100).estimate("e", 1, 0.53, 0.02).estimate("e", 2, 0.46, 0.01),
        null,
        run);

    get("/api/agreement?name=A");
    JsonNode figures = get("/api/agreement?name=A").json().get("e");

    assertThat(figures.get("compared").asInt()).isEqualTo(2);
    assertThat(figures.get("rms").asDouble()).isBetween(0.03535, 0.03536);
    assertThat(figures.get("within_two_sigma").asDouble()).isEqualTo(0.5);
  }

  @Test
  void keepsPeaksOfOneSampleAndZoomsToThem() throws IOException {
    serve(oneCell().spikes("A", 20_000), null, run);

    JsonNode all = get("/api/cell?name=A&slices=10").json();
    JsonNode near = get("/api/cell?name=A&from_s=9999&to_s=10002").json();

    assertThat(all.at("/signals/series/voltage_v/high"))
        .hasSize(10)
        .extracting(JsonNode::asDouble)
        .contains(4.1);
    assertThat(all.at("/signals/series/voltage_v/low"))
        .extracting(JsonNode::asDouble)
        .contains(2.9);
    assertThat(all.get("began").asText()).isEqualTo("2026-03-02T08:00:00Z");
    assertThat(near.at("/signals/series/voltage_v/low"))
        .extracting(JsonNode::asDouble)
        .containsExactly(3.7, 4.1, 2.9, 3.7);
    assertThat(get("/api/cell?name=A&last_s=60").json().get("from_s").asDouble()).isEqualTo(19_939);
  }

  @Test
  void explainsWrongRequests() throws IOException {
    serve(oneCell(), null, run);

    assertThat(get("/api/cell?name=A").json().at("/signals/start_s")).isEmpty();
    assertThat(get("/api/cell?name=B").json().get("error").asText()).contains("no cell named B");
    for (String query :
        List.of(
            "", "name=A&slices=0", "name=A&slices=1e9", "name=A&from_s=NaN", "name=A&last_s=0")) {
      assertThat(get("/api/cell?" + query).status()).as(query).isEqualTo(400);
    }
    for (String body :
        List.of("", "{", "{\"command\": \"stop\"}", "{\"command\": \"go\", \"cell\": null}")) {
      assertThat(post(body, JSON).status()).as(body).isEqualTo(400);
    }
    assertThat(commands).isEmpty();
    Files.delete(folder.resolve("lab.db"));
    assertThat(get("/api/overview").status()).isEqualTo(503);
  }

  @Test
  void takesCommandsFromItsOwnPagesOnly() throws IOException {
    serve(oneCell(), null, run);
    String rebound = "other.example:" + port();

    for (String foreign :
        List.of(
            "Origin: http://other.example",
            "Origin: null",
            "Origin: http://localhost:1",
            "Sec-Fetch-Site: same-site")) {
      assertThat(post(STOP, JSON, foreign).status()).as(foreign).isEqualTo(403);
      assertThat(get("/api/overview", foreign).status()).as(foreign).isEqualTo(403);
    }
    assertThat(post(STOP, JSON, "Host: " + rebound, "Origin: http://" + rebound).status())
        .isEqualTo(403);
    assertThat(get("/api/overview", "Host: localhost.other.example").status()).isEqualTo(403);
    assertThat(post(STOP, "Content-Type: text/plain").status()).isEqualTo(415);
    assertThat(get("/api/command").status()).isEqualTo(404);
    assertThat(commands).isEmpty();

    assertThat(
            post(STOP, JSON, "Origin: http://localhost:" + port()).json().get("done").asBoolean())
        .isTrue();
    post("{\"command\": \"clear_trip_and_resume\", \"cell\": null}", JSON);
    assertThat(commands).containsExactly("STOP A", "CLEAR_TRIP_AND_RESUME null");
    assertThat(get("/").head())
        .contains("script-src 'self'", "frame-ancestors 'none'")
        .doesNotContain("Access-Control");
  }

  @Test
  void withATokenGivesNothingOfTheStudyWithoutIt() throws IOException {
    serve(oneCell(), "0123456789abcdef", run);

    assertThat(get("/").status()).isEqualTo(200);
    for (String path : List.of("/api/overview", "/api/overview/", "/api/cell?name=A")) {
      assertThat(get(path).status()).as(path).isEqualTo(401);
    }
    assertThat(post(STOP, JSON, "Authorization: Bearer 0123456789abcdeF").status()).isEqualTo(401);
    assertThat(commands).isEmpty();
    assertThat(
            post(STOP, JSON, "Authorization: Bearer 0123456789abcdef", "Host: bench-pc").status())
        .isEqualTo(200);
  }

  @Test
  void isReadOnlyWithoutARun() throws IOException {
    serve(oneCell(), null, null);

    assertThat(get("/api/overview").json().get("running").asBoolean()).isFalse();
    assertThat(post(STOP, JSON).status()).isEqualTo(409);
  }

  @Test
  void serveRefusesAnOpenAddressWithoutAToken() {
    Path db = oneCell().writeTo(folder.resolve("lab.db"));

    Cli open = Cli.run("serve", "--db", db, "--host", "0.0.0.0");
    Cli unset = Cli.run("serve", "--db", db, "--token-env", "the-token-by-mistake");

    assertThat(List.of(open.exitCode(), unset.exitCode())).containsOnly(2);
    assertThat(open.err()).contains("needs a token");
    assertThat(unset.err()).contains("not set").doesNotContain("the-token-by-mistake");
    assertThat(Cli.run("serve", "--db", folder.resolve("none.db")).exitCode()).isEqualTo(2);
  }

  @Test
  void aTakenPortFailsServeButOnlyWarnsARun() throws Exception {
    Path db = oneCell().writeTo(folder.resolve("lab.db"));
    BlockingQueue<String> notes = new LinkedBlockingQueue<>();

    try (ServerSocket taken = new ServerSocket(0, 1, LOOPBACK)) {
      new RunDashboard(DashboardFlags.atPort(taken.getLocalPort())::start, db, run, notes::add)
          .close();
      assertThat(notes.poll(120, TimeUnit.SECONDS)).contains("goes on without a dashboard");
      Cli serve = Cli.run("serve", "--db", db, "--port", taken.getLocalPort());
      assertThat(serve.exitCode()).isEqualTo(1);
      assertThat(serve.err()).contains("port " + taken.getLocalPort());
    }
  }

  private static MadeUpStudy oneCell() {
    return new MadeUpStudy("c", false).cell("A", "running", 0);
  }

  private void serve(MadeUpStudy study, String token, Steering steering) throws IOException {
    Path db = study.writeTo(folder.resolve("lab.db"));
    InetSocketAddress address = new InetSocketAddress(LOOPBACK, 0);
    dashboard =
        new Dashboard(db, () -> Optional.ofNullable(steering), address, token, Output.writer());
  }

  private int port() {
    return URI.create(dashboard.url()).getPort();
  }

  private Answer get(String path, String... headers) throws IOException {
    return exchange("GET " + path, "", headers);
  }

  private Answer post(String body, String... headers) throws IOException {
    return exchange("POST /api/command", body, headers);
  }

  private Answer acknowledge(String body) throws IOException {
    return exchange("POST /api/acknowledge", body, JSON);
  }

  /** Over a plain socket, since Java's clients will not send another Host. */
  private Answer exchange(String request, String body, String... headers) throws IOException {
    StringBuilder text = new StringBuilder(request + " HTTP/1.0\r\n");
    if (Stream.of(headers).noneMatch(header -> header.startsWith("Host:"))) {
      text.append("Host: localhost:" + port() + "\r\n");
    }
    Stream.of(headers).forEach(header -> text.append(header + "\r\n"));
    text.append("Content-Length: " + body.length() + "\r\n\r\n" + body);
    try (Socket socket = new Socket(LOOPBACK, port())) {
      socket.setSoTimeout(120_000);
      socket.getOutputStream().write(text.toString().getBytes(UTF_8));
      String[] parts =
          new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
      return new Answer(Integer.parseInt(parts[0].substring(9, 12)), parts[0], parts[1]);
    }
  }
}
