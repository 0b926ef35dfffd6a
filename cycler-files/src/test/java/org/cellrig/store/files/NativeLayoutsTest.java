package org.cellrig.store.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.cellrig.store.files.MadeUpFiles.mpr;
import static org.cellrig.store.files.MadeUpFiles.nda;
import static org.cellrig.store.files.MadeUpFiles.ndaxMembers;
import static org.cellrig.store.files.MadeUpFiles.sealed;
import static org.cellrig.store.files.MadeUpFiles.zip;

import com.healthmarketscience.jackcess.Database;
import com.healthmarketscience.jackcess.DatabaseBuilder;
import com.healthmarketscience.jackcess.Row;
import com.healthmarketscience.jackcess.Table;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.cellrig.estimation.Sample;
import org.cellrig.store.files.Texts.Read;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the real native files do not show: other versions, unknown parts, and damage. */
class NativeLayoutsTest {
  private static Read read(byte[] bytes) {
    return Texts.read(bytes, "a.bin", ReadOptions.DETECT);
  }

  private static void assertMadeUpRows(Read file) {
    assertThat(file.samples()).extracting(Sample::timeS).containsExactly(0.0, 1.0, 2.0);
    assertThat(file.last().voltageV()).isCloseTo(3.5, within(1e-3));
    assertThat(file.last().currentA()).isEqualTo(0.5);
  }

  @Test
  void layoutsWithoutASampleGiveTheirRowsAndTemperatures() throws IOException {
    for (byte[] bytes :
        List.of(
            nda(1000, 1, 2, 3),
            MadeUpFiles.nda130(64),
            zip(sealed(ndaxMembers(11))),
            mpr(10, 1, 4, 6, 8, 462))) {
      Read file = read(bytes);
      assertMadeUpRows(file);
      assertThat(file.last().temperatureC()).isCloseTo(25, within(0.31));
    }
    assertMadeUpRows(read(mpr(0, 1, 4, 6, 8)));
  }

  @Test
  void aFormatOfOneClassPlugsIn() throws IOException {
    ByteBuffer log =
        ByteBuffer.allocate(4 + 12 * Texts.ROWS)
            .order(ByteOrder.LITTLE_ENDIAN)
            .put("ACME".getBytes(StandardCharsets.US_ASCII));
    for (int k = 0; k < Texts.ROWS; k++) {
      log.putFloat(10 * k).putFloat((float) Texts.volts(k)).putFloat((float) Texts.amperes(k));
    }
    Summary got = read(zip(Map.of("log", log.array()))).summary();
    assertThat(got.format()).isEqualTo("acme-log");
    assertThat(got.steps()).isEqualTo(4);
    assertThat(got.chargeAh()).isCloseTo(0.5, within(1e-6));
  }

  @Test
  void recordsGoByTheirNumbersAndTheFirstOfTwoIsKept() {
    Read file = read(nda(1000, 3, 1, 0, 2, 1));
    assertThat(file.samples()).extracting(Sample::voltageV).containsExactly(3.5001, 3.5003, 3.5);
    assertThat(file.samples()).extracting(Sample::temperatureC).containsExactly(25.1, 25.2, 25.3);
    assertThat(file.warnings()).contains("comes twice");
  }

  @ParameterizedTest
  @CsvSource({
    "200000, 0.5",
    "100, 0.05",
    "99, 0.005",
    "1, 0.0005",
    "0, 0",
    "-9, 0.00005",
    "-10, 0.0005",
    "-999, 0.005",
    "-1000, 0.05",
    "-100000000, 50"
  })
  void theRangeScalesTheCurrent(int range, double currentA) {
    assertThat(read(nda(range, 1, 2)).last().currentA()).isCloseTo(currentA, within(1e-12));
  }

  @Test
  void whatIsNotKnownIsRefusedByName() {
    assertThatThrownBy(() -> read(nda(300_000, 1)))
        .hasMessageContaining("record 1: current range 300000");
    assertThatThrownBy(() -> read(zip(sealed(ndaxMembers(18)))))
        .hasMessageContaining(".ndax version 18");
    assertThatThrownBy(() -> read(mpr(12, 4, 6, 8))).hasMessageContaining("data version 12");
    assertThatThrownBy(() -> read(mpr(11, 4, 901, 6, 902, 8)))
        .hasMessageContaining("column 6 lies between columns whose ids [901, 902]");
    assertThatThrownBy(() -> read(mpr(11, 1, 4, 6)))
        .hasMessageContaining("is known to hold the current");
  }

  @Test
  void columnsOnEitherSideOfUnknownOnesAreRead() {
    Read file = read(mpr(11, 1, 4, 901, 902, 6, 8));
    assertMadeUpRows(file);
    assertThat(file.warnings()).contains("[901, 902] are not known");
  }

  @Test
  void aThreeElectrodeCellCanBeReadWhole() {
    assertThat(
            Texts.read(
                    mpr(11, 4, 6, 9, 8), "a", Texts.flags(Map.of("voltage", "Ewe-Ece"), Map.of()))
                .last()
                .voltageV())
        .isEqualTo(3.25);
  }

  @Test
  void aPageThatFailsItsChecksumIsNotRead() throws IOException {
    Map<String, byte[]> members = sealed(ndaxMembers(11));
    members.get("data_1.ndc")[4096 + 137] ^= 1;
    Read file = read(zip(members));
    assertThat(file.last().temperatureC()).isNaN();
    assertThat(file.warnings()).contains("'data_1.ndc' in the file is damaged");
    members.get("data.ndc")[4096 + 133] ^= 1;
    assertThatThrownBy(() -> read(zip(members)))
        .hasMessageContaining("'data.ndc' in the file is damaged");
  }

  @Test
  void anOffsetOrACountBeyondTheFileIsRefused() {
    byte[] nda = nda(1000, 1, 2, 3);
    nda[67] = (byte) 0xff;
    assertThatThrownBy(() -> read(nda)).hasMessageContaining("cut short or damaged");
    byte[] mpr = mpr(11, 4, 6, 8);
    mpr[52 + 65 + 3] = 0x7f;
    assertThatThrownBy(() -> read(mpr)).hasMessageContaining("rows cannot fill");
  }

  @Test
  void anArbinFileWithTwoTestsIsRefusedUntilOneIsPicked(@TempDir Path folder) throws IOException {
    Path path =
        Files.write(
            folder.resolve("two.res"),
            Files.readAllBytes(Texts.shared("native-files/arbin/mits7-0.res")));
    try (Database database = DatabaseBuilder.open(path)) {
      database.setEnforceForeignKeys(false);
      Table table = database.getTable("Channel_Normal_Table");
      Row row = table.getNextRow();
      row.put("Test_ID", 7);
      row.put("Voltage", 3.25f);
      table.addRowFromMap(row);
    }
    assertThatThrownBy(() -> Texts.read(path, ReadOptions.DETECT))
        .hasMessageContaining("Test_ID 1, 7. Pick one with --channel");
    ReadOptions seventh = new ReadOptions(Map.of(), Map.of(), null, null, null, null, null, "7");
    assertThat(Texts.read(path, seventh).samples())
        .extracting(Sample::voltageV)
        .containsExactly(3.25);
  }
}
