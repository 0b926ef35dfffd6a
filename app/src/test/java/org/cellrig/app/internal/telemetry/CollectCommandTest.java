package org.cellrig.app.internal.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.cellrig.app.Cli;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CollectCommandTest {
  @TempDir Path dir;

  @ParameterizedTest
  @CsvSource({
    "127.0.0.1:1, --username=lab, tcp://",
    "tcp://lab:sesame@127.0.0.1:1, --username=lab, tcp://",
    "tcp://127.0.0.1:1, --password-env=CELLRIG_NO_SUCH_VARIABLE, CELLRIG_NO_SUCH_VARIABLE",
    "ssl://127.0.0.1:1, --ca-file=missing.pem, missing.pem"
  })
  void aWrongBrokerSettingIsNamedBeforeAnyFileIsMade(String url, String flag, String named) {
    Cli run = Cli.run("collect", "--mqtt", url, flag, "--db", dir.resolve("all.db"));
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains(named).doesNotContain("sesame", "internal error");
    assertThat(dir).isEmptyDirectory();
  }

  @Test
  void aFileThatIsNoStudyIsRefused() throws Exception {
    Path notes = Files.writeString(dir.resolve("notes.txt"), "to do\n".repeat(99));
    Cli run = Cli.run("collect", "--mqtt", "tcp://127.0.0.1:1", "--db", notes);
    assertThat(run.exitCode()).isEqualTo(2);
    assertThat(run.err()).contains("notes.txt", "not a cellrig study");
  }
}
