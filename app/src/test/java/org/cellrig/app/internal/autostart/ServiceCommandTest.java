package org.cellrig.app.internal.autostart;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.cellrig.app.Cli;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServiceCommandTest {
  @TempDir Path folder;
  private Path lab;
  private Path units;

  @BeforeEach
  void writeLab() throws IOException {
    units = folder.resolve("units");
    lab =
        Files.writeString(
            folder.resolve("lab.yaml"),
            "instruments: {sim: {driver: simulated}}\nchannels: {a: {instrument: sim, channel: 1}}\n");
  }

  @Test
  void theServiceRunsTheBenchWithItsFlags() throws IOException {
    Cli written = install("--name", "left", "--user", "lab", "--json", "--", "--port", "8080");

    assertThat(written.exitCode()).as(written.err()).isZero();
    assertThat(Files.readString(Path.of(written.json().path("file").asText())))
        .contains(
            "User=lab", "\"org.cellrig.app.Main\" \"bench\" \"" + lab + "\" \"--port\" \"8080\"");
  }

  @Test
  void whatWouldFailAtEveryBootIsRefusedNow() throws IOException {
    assertRefused(install("--", "--prot", "8080"), "--prot");
    assertRefused(install("--name", "../ssh"), "--name");
    assertRefused(install("--user", "lab\nUser=root"), "not a user's name");
    assertRefused(install("--", "--host", "a\nb"), "line break");
    Files.writeString(lab, "mistake: 1\n");
    assertRefused(install(), "lab.yaml");
  }

  private void assertRefused(Cli outcome, String cause) {
    assertThat(outcome.err()).contains(cause);
    assertThat(outcome.exitCode()).isEqualTo(2);
    assertThat(units).doesNotExist();
  }

  private Cli install(Object... more) {
    return Cli.run(
        Stream.concat(Stream.of("service", "install", lab, "--write-to", units), Stream.of(more))
            .toArray());
  }
}
