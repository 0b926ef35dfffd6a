package org.cellrig.store.files.internal.following;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.cellrig.drivers.FollowedChannel;
import org.cellrig.drivers.FollowedChannel.Row;
import org.cellrig.drivers.InstrumentConfig;
import org.cellrig.drivers.InstrumentException;
import org.cellrig.store.files.CyclerFile;
import org.cellrig.store.files.ReadOptions;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files that grow, against what one import of the whole gives. The clock is the test's. */
class FolderDriverTest {
  private static final String HEADER =
      "Time (s),Step,Voltage (V),Current (A),Capacity (Ah),Temperature (degC)\r\n";
  private static final int ROWS = 300;
  private static final double STOPPED_S = 900;

  @TempDir private Path top;
  private Path folder;
  private volatile double nowS;
  private String pattern = "A1*";
  private Map<String, String> settings = Map.of();
  private Folder instrument;
  private FollowedChannel channel;
  private String bookmark = "";
  private final List<Row> taken = new ArrayList<>();
  private final List<String> notices = new ArrayList<>();

  @BeforeEach
  void makeFolder() throws IOException {
    folder = Files.createDirectory(top.resolve("share"));
  }

  @AfterEach
  void stop() {
    if (instrument != null) {
      instrument.close();
    }
  }

  /** As after a kill: only the bookmark is left. */
  private void restart() {
    stop();
    Map<String, String> all = new HashMap<>(settings);
    all.put("path", folder.toString());
    instrument =
        new Folder(
            new InstrumentConfig("cycler", "folder", "file:" + folder, List.of(pattern), true, all),
            () -> nowS);
    channel = instrument.followedChannel(pattern);
  }

  /** Lets time pass, and does what a run does. Returns what went wrong, or nothing. */
  private String follow(double seconds) {
    if (channel == null) {
      restart();
    }
    nowS += seconds;
    try {
      channel.read();
      for (List<Row> rows = channel.poll(bookmark);
          !rows.isEmpty();
          rows = channel.poll(bookmark)) {
        taken.addAll(rows);
        bookmark = rows.get(rows.size() - 1).bookmark();
      }
      return "";
    } catch (InstrumentException e) {
      return e.getMessage();
    } finally {
      notices.addAll(channel.notices());
    }
  }

  private void settle() {
    for (int times = 0; times < 12; times++) {
      follow(3);
    }
  }

  private static String rows(int from, int to) {
    return rows(from, to, 3.5);
  }

  /** A rest, a charge and a discharge, 100 rows each. */
  private static String rows(int from, int to, double restV) {
    StringBuilder text = new StringBuilder();
    for (int k = from; k < to; k++) {
      double currentA = k < 100 ? 0 : k < 200 ? 1.2 : -1.2;
      double netAh = (Math.min(100, Math.max(0, k - 99)) - Math.max(0, k - 199)) / 300.0;
      text.append(
          String.format(
              Locale.ROOT,
              "%d,%d,%.4f,%.1f,%.6f,%.2f\r\n",
              10 * k,
              1 + k / 100,
              restV + netAh + 0.05 * currentA,
              currentA,
              netAh,
              25 + k / 100.0));
    }
    return text.toString();
  }

  private Path write(String name, String text) throws IOException {
    return write(name, text.getBytes(StandardCharsets.UTF_8));
  }

  private Path write(String name, byte[] bytes) throws IOException {
    nowS += 1;
    return Files.setLastModifiedTime(
        Files.write(folder.resolve(name), bytes),
        FileTime.fromMillis(1_700_000_000_000L + (long) (1000 * nowS)));
  }

  private List<List<Double>> imported(byte[] whole) throws IOException {
    List<List<Double>> samples = new ArrayList<>();
    try (CyclerFile file =
        CyclerFile.read(Files.write(top.resolve("whole"), whole), ReadOptions.DETECT)) {
      file.forEach(
          it -> samples.add(List.of(it.timeS(), it.voltageV(), it.currentA(), it.temperatureC())));
    }
    return samples;
  }

  private List<List<Double>> imported(String whole) throws IOException {
    return imported(whole.getBytes(StandardCharsets.UTF_8));
  }

  private List<List<Double>> followed() {
    return taken.stream()
        .map(
            row ->
                List.of(
                    row.testTimeS(),
                    row.reading().voltageV(),
                    row.reading().currentA(),
                    row.reading().temperatureC()))
        .toList();
  }

  private void growInPieces(byte[] whole, long seed) throws IOException {
    Random random = new Random(seed);
    for (int length = 0; length < whole.length; ) {
      length =
          Math.min(
              whole.length,
              length + 1 + random.nextInt(random.nextBoolean() ? 40 : whole.length / 8));
      write("A1.dat", Arrays.copyOf(whole, length));
      follow(5);
      if (random.nextInt(6) == 0) {
        restart();
      }
    }
    settle();
    follow(STOPPED_S);
    assertThat(followed()).isEqualTo(imported(whole));
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, 1", "UTF-8, 2", "UTF-16LE, 3"})
  void aTextThatGrowsInPiecesThroughRestartsEndsAsItsImport(String encoding, long seed)
      throws IOException {
    growInPieces((HEADER + rows(0, ROWS)).getBytes(Charset.forName(encoding)), seed);
    assertThat(taken).allMatch(Row::complete);
    assertThat(taken.get(199).reading().counterAh()).isCloseTo(1 / 3.0, within(1e-6));
    assertThat(taken.get(299).step()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "native-files/neware/nda_v22.nda",
        "native-files/neware/46_1_5_60_bts16.ndax",
        "native-files/biologic/gcpl.pr_182.1.mpr",
        "native-files/arbin/arbin_example.res",
        "cycler-files/biologic/mb.issue_95.de.mpt",
        "cycler-files/maccor/maccor_002.txt",
        "misread-files/time-zero-at-each-step.csv",
        "misread-files/one-wild-current.csv",
        "misread-files/biologic-no-current-column.csv"
      })
  void soDoesARealFile(String name) throws IOException {
    Path file = Path.of(System.getProperty("cellrig.shared", "../../shared"), name);
    Assumptions.assumeTrue(Files.exists(file), () -> "reference data is missing: " + file);
    growInPieces(Files.readAllBytes(file), Long.getLong("cellrig.seed", 4));
  }

  @Test
  void aFileThatIsEmptiedAndWrittenAgainRepeatsNoRow() throws IOException {
    for (int rows : new int[] {120, 0, 10, 119, 150, 0, 60, ROWS}) {
      write("A1.csv", HEADER + rows(0, rows));
      assertThat(follow(3)).isEmpty();
    }
    assertThat(followed()).isEqualTo(imported(HEADER + rows(0, ROWS)));
    assertThat(notices).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"0, A1_%d.csv", "80, A1_%d.csv", "80, A1.csv", "50, A1_%d.csv"})
  void exportsOfAllSoFarOrOfTheLatestRowsAreJoined(int span, String name) throws IOException {
    for (int end = 50; end <= ROWS; end += 50) {
      write(
          String.format(Locale.ROOT, name, end),
          HEADER + rows(span == 0 ? 0 : Math.max(0, end - span), end));
      settle();
      restart();
    }
    assertThat(followed()).isEqualTo(imported(HEADER + rows(0, ROWS)));
    assertThat(taken).allMatch(Row::complete);
    assertThat(taken.get(199).reading().counterAh()).isCloseTo(1 / 3.0, within(1e-5));
  }

  @Test
  void aRotatedFileIsReadToItsEndBeforeTheNext() throws IOException {
    write("A1.csv", HEADER + rows(0, 120));
    follow(3);
    Files.move(write("A1.csv", HEADER + rows(0, 150).strip()), folder.resolve("A1.csv.1"));
    write("A1.csv", HEADER + rows(150, ROWS));
    restart();
    settle();
    assertThat(followed()).isEqualTo(imported(HEADER + rows(0, ROWS)));
  }

  @Test
  void partsThatWereCopiedInAnyOrderGoByTheirTimes() throws IOException {
    for (int part : new int[] {0, 2, 1}) {
      write("A1_" + part + ".csv", HEADER + rows(100 * part, 100 * part + 100));
    }
    write("A1_notes.txt", "cell A1, holder 3\n");
    write("B1.csv", HEADER + rows(0, 50, 3.0));
    settle();
    assertThat(followed()).isEqualTo(imported(HEADER + rows(0, ROWS)));
    assertThat(notices).anyMatch(notice -> notice.contains("A1_notes.txt"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"A1.csv", "A1_second.csv"})
  void aNewTestIsTakenFromItsStartAndAnOldFileNotAgain(String second) throws IOException {
    write("A1.csv", HEADER + rows(0, 150));
    settle();
    write(second, HEADER + rows(0, 50, 3.4));
    settle();
    write("A1_copy.csv", HEADER + rows(0, 150));
    restart();
    settle();
    assertThat(taken).hasSize(200);
    assertThat(taken.get(150).testTimeS()).isZero();
    assertThat(notices)
        .anyMatch(notice -> notice.contains("next test"))
        .anyMatch(notice -> notice.contains("is not followed"));
  }

  @Test
  void aShareThatGoesAwayIsReportedAndLosesNothing() throws IOException {
    assertThat(follow(1)).contains("no file matches 'A1*' yet");
    write("A1.csv", HEADER + rows(0, 120));
    follow(3);
    write("A1.csv", HEADER + rows(0, ROWS));
    Files.move(folder, top.resolve("away"));
    assertThat(follow(3)).contains("the folder is not there");
    assertThatThrownBy(instrument::connect).hasMessageContaining("network share");
    instrument.close();
    Files.move(top.resolve("away"), folder);
    assertThat(follow(3)).isEmpty();
    assertThat(followed()).isEqualTo(imported(HEADER + rows(0, ROWS)));
  }

  @Test
  void theWritersLockAndItsFileAreLeftAlone() throws IOException {
    Path file = write("A1.csv", HEADER + rows(0, 120));
    FileTime written = Files.getLastModifiedTime(file);
    // Java refuses a second lock on a file within one program, so any of ours would fail here.
    try (FileChannel writer = FileChannel.open(file, StandardOpenOption.WRITE);
        FileLock lock = writer.lock(1 << 20, 1, false)) {
      assertThat(follow(3)).isEmpty();
      assertThat(lock.isValid()).isTrue();
    }
    assertThat(taken).hasSize(120);
    assertThat(Files.getLastModifiedTime(file)).isEqualTo(written);
    try (Stream<Path> inside = Files.list(folder)) {
      assertThat(inside).containsExactly(file);
    }
    assertThatThrownBy(channel::stop).hasMessageContaining("cannot be started or stopped");
  }

  @Test
  void aFileThatStopsGrowingIsReportedUntilItGrowsAgain() throws IOException {
    String text = HEADER + rows(0, 150);
    write("A1.csv", text.substring(0, text.length() - 3));
    follow(3);
    write("A1.csv", text.substring(0, text.length() - 3));
    assertThat(follow(STOPPED_S - 10)).isEmpty();
    settle();
    assertThat(follow(3))
        .contains("A1.csv has stopped growing", "15 min", "last line is unfinished");
    assertThat(taken).hasSize(149);
    write("A1.csv", HEADER + rows(0, ROWS).strip());
    assertThat(follow(3)).isEmpty();
    assertThat(taken).hasSize(ROWS - 1);
    follow(STOPPED_S);
    assertThat(followed()).isEqualTo(imported(HEADER + rows(0, ROWS)));
  }

  @Test
  void aRefusalNamesTheFileAndTheKeyThatSettlesIt() throws IOException {
    Path file = write("A1.csv", HEADER.replace("Current (A)", "Shunt") + rows(0, 150));
    assertThat(follow(3)).startsWith(file + ", line 1").contains("columns: current=HEADING");
    settings = Map.of("columns", "current=Shunt; temperature=none", "units", "current=A");
    restart();
    assertThat(follow(3)).isEmpty();
    assertThat(taken.get(149).reading().currentA()).isEqualTo(1.2);
    assertThat(taken.get(149).reading().temperatureC()).isNaN();
  }

  @Test
  void aFileThatCannotBeOpenedIsTriedAgainThoughItDoesNotChange() throws IOException {
    WatchedFile file =
        new WatchedFile(folder.resolve("A1.csv"), ReadOptions.DETECT, 0, () -> nowS, new Notices());
    file.see(new WatchedFile.Stamp(100, 1));
    file.refresh(PrivateCopy.LastLine.LEAVE_OUT);
    assertThat(file.problem(0).orElseThrow()).contains("A1.csv cannot be opened");
    write("A1.csv", HEADER + rows(0, 9));
    file.refresh(PrivateCopy.LastLine.LEAVE_OUT);
    assertThat(file.problem(0)).isEmpty();
    assertThat(file.outline().orElseThrow().rows()).isEqualTo(9);
  }

  @Test
  void theCopiesThatAKillLeftAreSweptAway() throws IOException {
    for (String name : List.of("cellrig-followed-old", "cellrig-followed-new", "other-old")) {
      Path left =
          Files.createFile(Files.createDirectory(folder.resolve(name)).resolve("A1.csv"))
              .getParent();
      Files.setLastModifiedTime(
          left, FileTime.from(name.endsWith("old") ? Instant.EPOCH : Instant.now()));
    }
    PrivateCopy.sweep(folder);
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("cellrig-followed-new", "other-old");
  }

  @Test
  void aCallThatHangsIsGivenUpOn() throws Exception {
    ExecutorService thread = Executors.newSingleThreadExecutor();
    CountDownLatch share = new CountDownLatch(1);
    Errand<Boolean> errand = new Errand<>(thread, folder, 0.01);
    assertThatThrownBy(() -> errand.await(() -> share.await(1, TimeUnit.HOURS), 1))
        .hasMessageContaining("no answer within");
    share.countDown();
    thread.submit(() -> true).get();
    assertThat(errand.await(() -> false, 1)).contains(true);
    thread.shutdown();
  }

  @ParameterizedTest
  @ValueSource(strings = {"1", "../*.csv", "*/a.csv", "C:\\data\\*.csv"})
  void aChannelMustBeAPatternWithinTheFolder(String name) {
    assertThatThrownBy(() -> NamePattern.of(name)).hasMessageContaining("is not a pattern");
    assertThat(NamePattern.of("unit2\\a(1)_??*.CSV").matches("A(1)_07b.csv")).isTrue();
  }
}
