package org.cellrig.app.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.cellrig.app.Cli;
import org.cellrig.app.Sql;

/**
 * Uses cellrig as scripts do, and notes every name that it shows them: JSON keys, SQL views, CSV
 * columns, MQTT topics and HTTP routes. It goes through the command line only, so that it can be
 * run on any version.
 */
final class Tour {
  private static final String LAB =
      """
      name: north
      instruments:
        cycler: {driver: simulated}
      chambers:
        oven: {driver: simulated-chamber, min_temperature: 5 degC, max_temperature: 55 degC}
      channels:
        a: {instrument: cycler, channel: 1, chamber: oven}
        b: {instrument: cycler, channel: 2, chamber: oven}
      simulation: {aging_factor: 100}
      """;

  private static final String CAMPAIGN =
      """
      cell_type:
        capacity: 5 Ah
        cutoffs: {full: 4.2 V, empty: 2.75 V, taper: C/20}
        trip_limits: {min_voltage: 2.5 V, max_voltage: 4.25 V, max_charge_current: 2C,
          max_discharge_current: 3C, min_temperature: 0 degC, max_temperature: 60 degC}
      cells: {A: a, B: b}
      aging: {protocol: cycle-aging, temperature: 25 degC}
      checkup: {every: 2 cycles, temperature: 25 degC, tests: [capacity, incremental-capacity]}
      estimators: [coulomb, joint-ekf]
      end: {cycles: 4}
      """;

  private static final List<String> TOPICS =
      List.of(
          "A/samples",
          "A/estimate",
          "A/state",
          "A/event",
          "event",
          "status",
          "log",
          "position",
          "collected");

  private static final Pattern ADDRESS = Pattern.compile("http://127\\.0\\.0\\.1:\\d+/");
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Set<String> names = new ConcurrentSkipListSet<>();
  private final List<Process> processes = new ArrayList<>();
  private final Path dir;
  private final Path study;
  private final Path model;

  Tour(Path dir) {
    this.dir = dir;
    study = dir.resolve("lab.db");
    model = dir.resolve("model.json");
  }

  /** Everything but the {@code study} commands, which take long. */
  Set<String> everyday() throws Exception {
    try {
      Path campaign = Files.writeString(dir.resolve("campaign.yaml"), CAMPAIGN);
      runAndPublish(campaign);
      views();
      analyse();
      files();
      serve();
      steer(campaign);
    } finally {
      endProcesses();
    }
    return names;
  }

  Set<String> studies() {
    for (String name : List.of("ablation", "ekf-vs-coulomb", "relax-errors")) {
      keys("json study " + name + " ", run("study", name, "--trials", 2, "--json").json());
    }
    for (String name : List.of("convergence", "relax-vs-ukf")) {
      keys("json study " + name + " ", run("study", name, "--json").json());
    }
    json("demo", "--dir", dir);
    return names;
  }

  private void runAndPublish(Path campaign) throws Exception {
    Path lab = dir.resolve("lab.yaml");
    try (Listener listener = new Listener(dir, this::message)) {
      Files.writeString(lab, LAB + "mqtt: {url: '" + listener.url() + "'}\n");
      start("collect", "--mqtt", listener.url(), "--db", dir.resolve("all.db"));
      json("run", campaign, "--speed", "max", "--no-dashboard");
      for (String topic : TOPICS) {
        await("the topic " + topic, () -> names.contains("topic cellrig/north/" + topic));
      }
      endProcesses();
    }
    Files.writeString(lab, LAB);
    json("check", campaign);
    json("probe", lab);
    json("status", "--db", study);
  }

  private void message(String topic, String payload) {
    if (!topic.contains("/B/") && !payload.isEmpty()) {
      JsonNode value = parse(payload);
      // What these two hold beyond their top level depends on when they are sent.
      if (topic.endsWith("/collected") || topic.endsWith("/position")) {
        value.fieldNames().forEachRemaining(key -> names.add("topic " + topic + " ." + key));
      } else if (topic.endsWith("/log")) {
        value
            .path("entries")
            .forEach(it -> keys("topic " + topic + " " + it.path("kind").asText() + " ", it));
      } else {
        keys("topic " + topic + " ", value);
      }
      names.add("topic " + topic);
    }
  }

  /** With each column's place, which a script that selects {@code *} relies on. */
  private void views() {
    names.addAll(
        Sql.rows(
            study,
            "SELECT printf('view %s %02d %s', v.name, c.cid + 1, c.name)"
                + " FROM sqlite_master v, pragma_table_info(v.name) c WHERE v.type = 'view'"));
  }

  private void analyse() {
    json("fit", "--db", study, "--out", model);
    json("validate", "--db", study, "--estimator", "coulomb,joint-ekf");
    json("report", "--db", study, "--out", dir.resolve("report.html"), "--estimator", "coulomb");
    json("export", "--model", model, "--c-header", dir.resolve("model.h"));
  }

  private void files() throws IOException {
    for (String table : List.of("samples", "cycles", "checkups")) {
      Path out = dir.resolve(table);
      json("export", "--db", study, "--cell", "A", "--" + table, out);
      try (Stream<Path> written = Files.walk(out)) {
        Path csv = written.filter(Files::isRegularFile).sorted().findFirst().orElseThrow();
        columns("export --" + table, csv);
      }
    }
    StringBuilder rows = new StringBuilder("time_s,voltage_v,current_a,temperature_c\n");
    for (int k = 0; k < 600; k++) {
      rows.append(10 * k + "," + (4100 - k) / 1000.0 + ",-2,25\n");
    }
    Path file = Files.writeString(dir.resolve("measured.csv"), rows);
    json("inspect", file);
    json("import", file, "--cell", "C", "--db", dir.resolve("imported.db"));
    json("estimate", file, "--model", model, "--trace", dir.resolve("traces"));
    columns("estimate --trace", dir.resolve("traces/measured.csv"));
  }

  private void columns(String command, Path csv) throws IOException {
    String[] headings = Files.readAllLines(csv).get(0).replace("\uFEFF", "").split(",");
    for (int k = 0; k < headings.length; k++) {
      names.add("csv " + command + " " + (k < 9 ? "0" : "") + (k + 1) + " " + headings[k]);
    }
  }

  private void serve() throws Exception {
    Path log = start("serve", "--db", study, "--port", 0, "--json");
    await("serve's JSON", () -> Files.readString(log).contains("}"));
    String printed = Files.readString(log);
    keys("json serve ", parse(printed.substring(printed.indexOf('{'))));
    String url = address(log);
    for (String route :
        List.of(
            "",
            "cell?name=A",
            "api/overview",
            "api/cell?name=A",
            "api/cell?name=Z",
            "api/cell?name=A&slices=0")) {
      request(url, route, "");
    }
    request(url, "api/command", "{\"command\": \"pause\", \"cell\": null}");
    endProcesses();
  }

  private void steer(Path campaign) throws Exception {
    Path live = dir.resolve("live.db");
    String url = address(start("run", campaign, "--db", live, "--port", 0));
    await("a running cell", () -> Cli.run("pause", "A", "--db", live).exitCode() == 0);
    json("resume", "A", "--db", live);
    json("pause", "A", "--db", live);
    for (String command : List.of("resume", "pause", "clear_trip_and_resume", "stop")) {
      request(url, "api/command", "{\"command\": \"" + command + "\", \"cell\": \"A\"}");
    }
    json("stop", "B", "--db", live);
  }

  private void request(String url, String route, String body) throws Exception {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url + route));
    if (!body.isEmpty()) {
      request
          .header("Content-Type", "application/json")
          .POST(HttpRequest.BodyPublishers.ofString(body));
    }
    HttpResponse<String> answer =
        HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
    String name =
        "route /" + route + (body.isEmpty() ? "" : " " + body) + " " + answer.statusCode();
    names.add(name);
    if (route.startsWith("api")) {
      keys(name + " ", parse(answer.body()));
    }
  }

  private static String address(Path log) throws Exception {
    await("an address in " + log, () -> ADDRESS.matcher(Files.readString(log)).find());
    Matcher address = ADDRESS.matcher(Files.readString(log));
    return address.results().findFirst().orElseThrow().group();
  }

  private void json(Object... args) {
    Cli run = run(Stream.concat(Stream.of(args), Stream.of("--json")).toArray());
    keys("json " + args[0] + " ", run.json());
  }

  private static Cli run(Object... args) {
    Cli run = Cli.run(args);
    assertThat(run.exitCode()).as("%s said: %s", args[0], run.err()).isZero();
    return run;
  }

  private void keys(String path, JsonNode value) {
    if (value.isArray()) {
      value.forEach(element -> keys(path + "[]", element));
    } else {
      value
          .properties()
          .forEach(
              field -> {
                names.add(path + "." + field.getKey());
                keys(path + "." + field.getKey(), field.getValue());
              });
    }
  }

  private static JsonNode parse(String text) {
    return new Cli(0, text, "").json();
  }

  private Path start(Object... args) throws IOException {
    Path log = dir.resolve(args[0] + ".log");
    processes.add(Cli.process(log, args).start());
    return log;
  }

  private void endProcesses() throws InterruptedException {
    for (Process process : processes) {
      process.destroy();
      process.waitFor();
    }
    processes.clear();
  }

  private static void await(String what, Callable<Boolean> there) throws Exception {
    long deadlineNanos = System.nanoTime() + PATIENCE.toNanos();
    while (!there.call()) {
      assertThat(System.nanoTime() - deadlineNanos).as("waiting for " + what).isNegative();
      Thread.sleep(100);
    }
  }
}
