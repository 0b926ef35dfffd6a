package org.cellrig.store.files.internal.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.Test;

class HeldFilesTest {
  private static final Path FILE = Path.of("cycles.csv");
  private static final IOException SHARING_VIOLATION =
      new FileSystemException("cycles.csv.part", "cycles.csv", "Die Datei wird verwendet.\r\n");

  private final HeldFiles windows = new HeldFiles(true, Duration.ofMillis(100));
  private int attempts;

  @Test
  void outwaitsAVirusScanner() throws IOException {
    assertThat(windows.retry(FILE, () -> fail(3, SHARING_VIOLATION))).isEqualTo(4);
    attempts = 0;
    assertThat(windows.retry(FILE, () -> fail(1, new AccessDeniedException("x")))).isEqualTo(2);
  }

  @Test
  void namesTheUsersFileAndNotTheDraftWhenItStaysHeld() {
    assertThatThrownBy(() -> windows.retry(FILE, () -> fail(99, SHARING_VIOLATION)))
        .hasMessageStartingWith("cycles.csv: Die Datei wird verwendet. If it is open in Excel");
  }

  @Test
  void doesNotWaitWhereNothingCanBeHoldingTheFile() {
    IOException missing = new NoSuchFileException("cycles.csv");
    assertThatThrownBy(() -> windows.retry(FILE, () -> fail(1, missing))).isSameAs(missing);
    attempts = 0;
    HeldFiles linux = new HeldFiles(false, Duration.ofMillis(100));
    assertThatThrownBy(() -> linux.retry(FILE, () -> fail(1, SHARING_VIOLATION)))
        .isSameAs(SHARING_VIOLATION);
  }

  private int fail(int times, IOException failure) throws IOException {
    if (++attempts <= times) {
      throw failure;
    }
    return attempts;
  }
}
