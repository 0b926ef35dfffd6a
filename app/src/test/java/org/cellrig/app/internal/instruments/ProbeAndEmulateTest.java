package org.cellrig.app.internal.instruments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.cellrig.app.Cli;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class ProbeAndEmulateTest {
  private static final String ANY_PORT = "tcp://127.0.0.1:0";
  private static final String LAB =
      """
      instruments:
        cycler: {driver: simulated}
      chambers:
        oven: {driver: watlow-f4t, address: '%s', timeout: 20 s, min_temperature: 0 degC, max_temperature: 60 degC}
        fridge: {driver: espec, address: '%s', timeout: 20 s, min_temperature: 0 degC, max_temperature: 60 degC}
      channels:
        ch1: {instrument: cycler, channel: 1, chamber: oven}
      simulation: {initial_soc: 100%%}
      """;

  @TempDir Path folder;
  private Thread emulator;

  private Path lab(Object... addresses) throws IOException {
    return Files.writeString(folder.resolve("lab.yaml"), LAB.formatted(addresses));
  }

  /** Starts the command, and gives the addresses that it prints. */
  private List<String> emulate(String... args) throws InterruptedException {
    StringWriter out = new StringWriter();
    emulator = new Thread(() -> Cli.stream(new PrintWriter(out), args));
    emulator.start();
    while (!out.toString().contains("Ready")) {
      assertThat(emulator.isAlive()).as(out::toString).isTrue();
      Thread.sleep(10);
    }
    return Pattern.compile("tcp://\\S+")
        .matcher(out.toString())
        .results()
        .map(MatchResult::group)
        .toList();
  }

  @AfterEach
  void stopEmulator() throws InterruptedException {
    if (emulator != null) {
      emulator.interrupt();
      emulator.join();
    }
  }

  @Test
  void probeReadsWhatEmulateServes() throws Exception {
    Path log = folder.resolve("cells.csv");
    List<String> served =
        emulate(
            "emulate",
            lab(ANY_PORT, "serial://COM4").toString(),
            "--at",
            "fridge=" + ANY_PORT,
            "--log",
            log.toString());
    Cli probe = Cli.run("probe", lab(served.toArray()), "--json", "--trace-wire");
    assertThat(probe.exitCode()).as(probe.err()).isZero();
    JsonNode found = probe.json();
    assertThat(found.findValuesAsText("driver"))
        .containsExactly("simulated", "watlow-f4t", "espec");
    assertThat(found.at("/0/channels/0/voltage_v").asDouble()).isCloseTo(4.2, within(0.002));
    assertThat(found.at("/0/channels/0/current_a").asDouble(1)).isCloseTo(0, within(0.002));
    assertThat(found.at("/1/temperature_c").asDouble()).isCloseTo(25, within(0.2));
    assertThat(found.at("/2/identity").asText()).startsWith("Espec");
    assertThat(probe.err().lines().filter(line -> line.startsWith("fridge > ")))
        .isNotEmpty()
        .allMatch(line -> line.contains("?"));

    Cli one =
        Cli.run("probe", "--driver", "watlow-f4t", "--at", served.get(0), "--set", "timeout=20s");
    assertThat(one.out()).contains("Watlow F4T", "set-point 25.0 degC, no alarm");

    while (Files.readAllLines(log).size() < 3) {
      Thread.sleep(10);
    }
    List<String> rows = Files.readAllLines(log);
    assertThat(rows.get(0))
        .startsWith("unix_s,instrument,channel,voltage_v,current_a,delivered_ah");
    assertThat(rows.get(1)).matches("\\d{10}\\.\\d{3},cycler,1,4\\.(19|2)\\d*,0\\.0,0\\.0,.*");
  }

  @Test
  void aDeadInstrumentHidesNoOther() throws Exception {
    List<String> served = emulate("emulate", lab(ANY_PORT, ANY_PORT).toString());
    Cli probe =
        Cli.run(
            "probe",
            lab("serial://" + folder.resolve("absent").toUri().getPath(), served.get(1)),
            "--json");
    assertThat(probe.exitCode()).isEqualTo(1);
    assertThat(probe.json().at("/1/identity").isNull()).isTrue();
    assertThat(probe.json().at("/1/error").asText()).contains("absent");
    assertThat(probe.json().at("/2/temperature_c").asDouble()).isCloseTo(25, within(0.2));
    assertThat(probe.err()).contains("cellrig: oven");
  }

  @Test
  void listsTheSerialPortsAsALabFileNamesThem() {
    Cli listed = Cli.run("probe", "--ports", "--json");
    assertThat(listed.exitCode()).isZero();
    assertThat(listed.json().isArray()).isTrue();
    assertThat(listed.json().findValuesAsText("address"))
        .allMatch(it -> it.startsWith("serial://"));
    assertThat(Cli.run("probe").out()).isEqualTo(listed.err()).containsIgnoringCase("serial port");
  }

  @Test
  void wrongUseIsExplained() throws Exception {
    Path lab = lab(ANY_PORT, ANY_PORT);
    assertWrongInput("--driver NAME", "probe");
    assertWrongInput("one or the other", "probe", lab, "--driver", "espec");
    assertWrongInput("--at ADDRESS", "probe", "--driver", "espec");
    assertWrongInput("Did you mean 'espec'", "probe", "--driver", "espek", "--at", ANY_PORT);
    assertWrongInput(
        "Did you mean 'timeout'",
        "probe",
        "--driver",
        "espec",
        "--at",
        ANY_PORT,
        "--set",
        "timout=1s");
    assertWrongInput("Did you mean 'oven'", "emulate", lab, "--at", "ovn=" + ANY_PORT);
    assertWrongInput("this computer only", "emulate", lab, "--at", "oven=tcp://bench.invalid:5025");
    assertWrongInput("in the way", "emulate", lab, "--log", lab);
    try (ServerSocket taken = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      Cli busy = Cli.run("emulate", lab, "--at", "oven=tcp://127.0.0.1:" + taken.getLocalPort());
      assertThat(busy.exitCode()).isEqualTo(1);
      assertThat(busy.err()).contains("oven", "cannot listen");
    }
  }

  private static void assertWrongInput(String words, Object... args) {
    Cli run = Cli.run(args);
    assertThat(run.err()).contains(words);
    assertThat(run.exitCode()).isEqualTo(2);
  }
}
