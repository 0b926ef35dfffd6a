package org.cellrig.store.files;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.csv.CSVRecord;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A seeded run of Jazzer over each reader. {@code -Dcellrig.fuzz.runs=N} makes it longer. */
@Tag("long")
class FuzzTest {
  private static final String RUNS = System.getProperty("cellrig.fuzz.runs", "1000");

  @TempDir private Path folder;

  private static List<byte[]> seeds(String reader) throws IOException {
    return switch (reader) {
      case "nda" ->
          List.of(
              MadeUpFiles.nda(1000, 1, 3, 2),
              MadeUpFiles.nda130(56),
              sample("native-files/neware/nda_v8.nda"));
      case "ndax" ->
          List.of(
              joined(MadeUpFiles.ndaxMembers(11)),
              members("46_1_5_60_bts16", 8192),
              members("scrubbed_ndc2", 1024),
              members("test", 8192),
              members("21_10_7_85", 8192));
      case "mpr" ->
          List.of(
              MadeUpFiles.mpr(0, 1, 4, 6, 8),
              MadeUpFiles.mpr(11, 1, 4, 901, 6, 9, 8, 462),
              sample("native-files/biologic/cp.issue_149.mpr"),
              sample("native-files/biologic/gcpl.issue_226.CxN.mpr"));
      case "res" -> List.of(sample("native-files/arbin/mits7-0.res"));
      case "xls" -> List.of(sample("misread-files/table.xls"));
      case "zip" ->
          List.of(
              sample("misread-files/one-csv.zip"),
              MadeUpFiles.zip(Map.of("a.nda", MadeUpFiles.nda130(56)), 0));
      default -> {
        List<byte[]> texts = new ArrayList<>();
        for (CSVRecord file : Texts.expected("misread-files")) {
          if (!file.get("file").matches(".*(xls|zip|wild.*)")) {
            texts.add(sample("misread-files/" + file.get("file")));
          }
        }
        yield texts;
      }
    };
  }

  private static byte[] sample(String path) throws IOException {
    return Files.readAllBytes(Texts.shared(path));
  }

  private static byte[] members(String name, int size) throws IOException {
    List<byte[]> members = new ArrayList<>();
    try (ZipFile zip =
        new ZipFile(Texts.shared("native-files/neware/" + name + ".ndax").toFile())) {
      for (String member : MadeUpFiles.NDAX_MEMBERS) {
        ZipEntry entry = zip.getEntry(member);
        members.add(
            Arrays.copyOf(
                entry == null ? new byte[0] : zip.getInputStream(entry).readAllBytes(), size));
      }
    }
    return joined(members);
  }

  private static byte[] joined(List<byte[]> parts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    parts.forEach(bytes::writeBytes);
    return bytes.toByteArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"nda", "ndax", "mpr", "res", "xls", "zip", "text"})
  void noBytesCrashAReaderHangItOrExhaustItsMemory(String reader) throws Exception {
    Assumptions.assumeTrue(
        System.getProperty("cellrig.fuzz.readers", reader).matches(".*\\b" + reader + "\\b.*"));
    Path corpus = Files.createDirectory(folder.resolve("corpus"));
    int count = 0;
    for (byte[] seed : seeds(reader)) {
      Files.write(
          corpus.resolve("seed" + count++),
          joined(List.of(new byte[] {reader.equals("ndax") ? FileFuzzer.MEMBERS : 0}, seed)));
    }
    Path log = folder.resolve("log");
    Path findings = Files.createDirectories(Path.of("target", "fuzz").toAbsolutePath());
    Process jazzer =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + FileFuzzer.class.getName(),
                "--instrumentation_includes=org.cellrig.store.files.internal.**",
                "--custom_hook_includes=org.cellrig.store.files.internal.**",
                "-seed=" + Long.getLong("cellrig.seed", 1),
                "-runs=" + RUNS,
                "-timeout=120",
                corpus.toString())
            .directory(findings.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    int exitCode = jazzer.waitFor();
    List<String> lines =
        Files.readAllLines(log, StandardCharsets.ISO_8859_1).stream()
            .filter(line -> !line.matches("(#\\d+\\s+(NEW|REDUCE)|INFO|Base64).*"))
            .toList();
    String said = String.join("\n", lines);
    assertThat(exitCode).as("the input is in %s%n%s", findings, said).isZero();
    assertThat(said).contains("Done " + RUNS + " runs");
  }
}
