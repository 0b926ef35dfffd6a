package org.cellrig.service.internal.autostart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** No test here installs a service: the units go to a scratch folder, and systemctl is a list. */
class AutostartTest {
  private static final BenchLaunch BENCH =
      new BenchLaunch(
          List.of("/bin/sh", "-cp", "/opt/cell rig/lib/*", "Main"),
          Path.of("/home/lab/80% \"SOC\" $HOME/lab.yaml"),
          List.of("--port", "8080"),
          Map.of("CELLRIG_HOME", "/home/lab/my home"));

  @TempDir Path folder;
  private final List<String> calls = new ArrayList<>();

  private SystemdUnit unit() {
    return new SystemdUnit("cellrig", "lab", folder, words -> calls.add(String.join(" ", words)));
  }

  @Test
  void systemdReadsTheUnitAsItWasMeant() throws Exception {
    assumeTrue(Files.exists(Path.of("/usr/bin/systemd-analyze")), "systemd-analyze is missing");
    Path file = unit().describe(BENCH, folder);

    assertThat(verify(file, "info")).isEmpty();
    // At this level it prints the unit as parsed. $$ becomes $ when the command is run.
    assertThat(verify(file, "debug"))
        .contains(
            "/bin/sh -cp \"/opt/cell rig/lib/*\" Main bench"
                + " \"/home/lab/80% \\\"SOC\\\" \\$\\$HOME/lab.yaml\" --port 8080",
            "Environment: CELLRIG_HOME=/home/lab/my home",
            "User: lab",
            "Restart: always",
            "KillSignal: SIGTERM",
            "TimeoutStopSec: 5min");
    assertThat(calls).isEmpty();
  }

  @Test
  void installsOnceAndStopsBeforeItRemoves() throws IOException {
    unit().install(BENCH);
    assertThatThrownBy(() -> unit().install(BENCH)).hasMessageContaining("--name");
    unit().remove();

    assertThat(calls)
        .containsExactly(
            "daemon-reload",
            "enable cellrig.service",
            "start cellrig.service",
            "disable --now cellrig.service",
            "daemon-reload");
    assertThat(folder).isEmptyDirectory();
    assertThatThrownBy(() -> unit().remove()).hasMessageContaining("there is no service cellrig");
  }

  @Test
  void leavesNothingBehindWhereSystemdDoesNotRun() {
    SystemdUnit.Systemctl absent =
        words -> {
          throw new IOException("not booted with systemd");
        };
    assertThatThrownBy(() -> new SystemdUnit("cellrig", "lab", folder, absent).install(BENCH))
        .hasMessageContaining("not booted");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void neverRemovesAnotherProgramsUnit() throws IOException {
    Path other = Files.writeString(folder.resolve("cellrig.service"), "[Unit]\n");
    assertThatThrownBy(() -> unit().remove()).hasMessageContaining("left alone");
    assertThat(other).exists();
    assertThat(calls).isEmpty();
  }

  @Test
  void aFolderOfJarsBecomesAWildcardOnlyIfAllOfThemAreUsed() throws IOException {
    String a = Files.createFile(folder.resolve("a.jar")).toString();
    String b = Files.createFile(folder.resolve("b.jar")).toString();
    assertThat(BenchLaunch.shortClassPath(a)).isEqualTo(a);
    assertThat(BenchLaunch.shortClassPath(a + File.pathSeparator + b))
        .isEqualTo(folder + File.separator + "*");
  }

  /** By the rules of Microsoft's "Parsing C command-line arguments". */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --port          | --port
          C:\\my lab\\a     | "C:\\my lab\\a"
          C:\\my lab\\      | "C:\\my lab\\\\"
          ab"c            | "ab\\"c"
          a\\"b            | "a\\\\\\"b"
          ''              | ""
          """)
  void quotesAWordForWindows(String word, String quoted) {
    assertThat(WindowsService.quote(word)).isEqualTo(quoted);
  }

  private static String verify(Path unit, String logLevel) throws Exception {
    ProcessBuilder builder =
        new ProcessBuilder("systemd-analyze", "verify", unit.toString()).redirectErrorStream(true);
    builder.environment().put("SYSTEMD_LOG_LEVEL", logLevel);
    Process process = builder.start();
    String said = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(said).isZero();
    return said;
  }
}
