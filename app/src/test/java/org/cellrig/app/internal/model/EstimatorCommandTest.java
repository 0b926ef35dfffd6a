package org.cellrig.app.internal.model;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.cellrig.app.Cli;
import org.cellrig.app.MadeUpStudy;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Programs that speak the exchange by themselves, without the Python package. */
class EstimatorCommandTest {
  private static final Path PYTHON = Path.of("/usr/bin/python3");

  /** Each test fills in what it does when it is asked for an estimate. */
  private static final String PROGRAM =
      """
      import json, os, sys, time
      def say(**answer): print(json.dumps(answer), flush=True)
      heard, asked = [], 0
      for line in sys.stdin:
          message = json.loads(line)
          heard.append(message)
          if message["type"] == "hello": say(name="mine", training=True)
          if message["type"] == "model": say(ready=True)
          if message["type"] == "estimate":
              asked += 1
              %s
      with open(f"{sys.argv[0]}.{os.getpid()}.json", "w") as out: json.dump(heard, out)
      """;

  private static final String SOUND = "say(soh=0.9, soh_sigma=0.05)";

  @TempDir static Path common;
  @TempDir Path folder;
  private static Path db;

  @BeforeAll
  static void threeCells() {
    Assumptions.assumeTrue(Files.isExecutable(PYTHON), "Python is not installed at " + PYTHON);
    MadeUpStudy study = new MadeUpStudy("study", false);
    for (String cell : List.of("A", "B", "C")) {
      study.cell(cell, "finished", 0).checkup(cell, 0, 2).checkup(cell, 1, 1.8);
    }
    db = study.writeTo(common.resolve("lab.db"));
  }

  private String command(String onEstimate) throws IOException {
    Path script =
        Files.writeString(folder.resolve("my estimator.py"), PROGRAM.formatted(onEstimate));
    return PYTHON + " \"" + script + "\"";
  }

  /** Scores it beside Coulomb counting, which must come through whatever the program does. */
  private static Cli validate(String command, int timeoutS) {
    Cli cli =
        Cli.run(
            "validate",
            "--db",
            db,
            "--estimator",
            "coulomb",
            "--estimator-command",
            command,
            "--estimator-timeout",
            timeoutS);
    assertThat(cli.exitCode()).as(cli.err()).isZero();
    assertThat(cli.out()).contains("| coulomb");
    assertThat(ProcessHandle.current().descendants().map(it -> it.info().commandLine().orElse("")))
        .noneMatch(it -> it.contains("my estimator"));
    return cli;
  }

  @Test
  void eachFoldsProcessLearnsFromTheOtherCellsAndSeesNoTruthOfItsOwn() throws IOException {
    Cli cli = validate(command(SOUND), 120);
    assertThat(cli.out()).contains("| mine");
    assertThat(cli.err()).doesNotContain("mine");
    List<Set<String>> trainedOn = new ArrayList<>();
    try (DirectoryStream<Path> logs = Files.newDirectoryStream(folder, "*.json")) {
      for (Path log : logs) {
        Map<String, List<JsonNode>> heard = new HashMap<>();
        for (JsonNode message : new ObjectMapper().readTree(log.toFile())) {
          heard
              .computeIfAbsent(message.get("type").asText(), key -> new ArrayList<>())
              .add(message);
        }
        trainedOn.add(
            heard.get("recording").stream()
                .map(it -> it.get("cell").asText())
                .collect(Collectors.toSet()));
        assertThat(heard.get("start"))
            .hasSizeGreaterThan(10)
            .allMatch(it -> it.get("soh").isNull() && it.get("soc").isNull());
        assertThat(heard.get("samples")).hasSameSizeAs(heard.get("start"));
        assertThat(heard.get("samples"))
            .allMatch(it -> !it.has("soc") && it.get("time_s").get(0).asDouble() == 0);
      }
    }
    assertThat(trainedOn)
        .containsExactlyInAnyOrder(Set.of("A", "B"), Set.of("A", "C"), Set.of("B", "C"));
  }

  @Test
  void aCrashIsReportedWithItsLastLinesAndTheNextCaseGetsANewProcess() throws IOException {
    Cli cli = validate(command("1 / (8 - asked); " + SOUND), 120);
    assertThat(cli.err()).containsOnlyOnce("ended with exit code 1").contains("ZeroDivisionError");
    assertThat(folder.toFile().list())
        .as("those that saw their fold to its end")
        .hasSizeGreaterThan(1);
  }

  @Test
  void aHangIsEnded() throws IOException {
    Cli cli = validate(command("time.sleep(3600)"), 2);
    assertThat(cli.err()).contains("gave no answer in 2 s");
  }

  @Test
  void nonsenseIsQuoted() throws IOException {
    Map<String, String> causes =
        Map.of(
            "print('soh is 0.9', flush=True)", "answered 'soh is 0.9', which is not a JSON object",
            "say(soh=90, soh_sigma=1)", "needs a fraction such as 0.85 for soh",
            "say(soc=0.5, soc_sigma=float('nan'))", "for soc_sigma",
            "print('{\"declined\": \"no\"}\\n{}', flush=True)", "wrote '{}' without being asked");
    for (Map.Entry<String, String> cause : causes.entrySet()) {
      assertThat(validate(command(cause.getKey()), 120).err()).contains(cause.getValue());
    }
    assertThat(validate("no-such-program x.py", 120).err())
        .contains("could not be started: no-such-program");
  }

  @Test
  void estimateTakesAProgramTooAndTrainsItOnWhatTheModelWasFittedOn() throws IOException {
    Path model = folder.resolve("model");
    Cli.run("fit", "--db", db, "--out", model);
    Path file =
        Files.writeString(
            folder.resolve("rest.csv"),
            "Time (s),Current (A),Voltage (V)\n0,0,3.7\n1,0,3.7\n2,0,3.7\n");
    String counting = "say(soh=sum(it['type'] == 'recording' for it in heard) / 10, soh_sigma=0)";
    Cli cli =
        Cli.run(
            "estimate",
            file,
            "--model",
            model,
            "--train-on",
            db,
            "--estimator-command",
            command(counting),
            "--json");
    assertThat(cli.json().get(0).get("estimator").asText()).isEqualTo("mine");
    assertThat(cli.json().get(0).get("soh").asDouble()).isEqualTo(0.6);

    cli =
        Cli.run(
            "estimate",
            file,
            "--model",
            model,
            "--estimator-command",
            command("sys.exit('no licence')"));
    assertThat(cli.exitCode()).isEqualTo(1);
    assertThat(cli.err()).contains("no licence");
  }
}
