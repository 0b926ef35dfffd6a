package org.cellrig.store.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.cellrig.store.files.MadeUpFiles.zip;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.poi.hssf.usermodel.HSSFCellStyle;
import org.apache.poi.hssf.usermodel.HSSFRow;
import org.apache.poi.hssf.usermodel.HSSFSheet;
import org.apache.poi.hssf.usermodel.HSSFWorkbook;
import org.cellrig.estimation.Sample;
import org.cellrig.store.files.Texts.Read;
import org.junit.jupiter.api.Test;

/** Zips, and workbooks of Excel 97. */
class PackedFilesTest {
  private static Read read(byte[] bytes) {
    return Texts.read(bytes, "a.zip", ReadOptions.DETECT);
  }

  private static Read read(byte[] bytes, String sheet) {
    return Texts.read(
        bytes, "a.zip", new ReadOptions(Map.of(), Map.of(), null, null, null, null, sheet));
  }

  private static byte[] rows(int from, int to) {
    return Texts.table(
            Texts.HEADER,
            to - from,
            k ->
                Texts.row(
                    "%d,%.4f,%.4f",
                    10 * (from + k), Texts.volts(from + k), Texts.amperes(from + k)))
        .getBytes(StandardCharsets.UTF_8);
  }

  @Test
  void tablesThatContinueEachOtherAreJoinedAndOthersNamed() throws IOException {
    byte[] zip =
        zip(
            Map.of(
                "t/part10.csv",
                rows(200, 400),
                "t/part2.csv",
                rows(0, 200),
                "t/rest.csv",
                rows(0, 9),
                "README.txt",
                new byte[9],
                "__MACOSX/t/._part2.csv",
                new byte[99],
                "t/z.txt",
                new byte[0]));
    Read file = read(zip);
    assertThat(file.samples()).isEqualTo(Texts.read(Texts.cycle()).samples());
    assertThat(file.warnings())
        .contains(
            "'t/part10.csv' continues",
            "'t/rest.csv' holds another test",
            "'t/z.txt' holds no table");
    assertThat(read(zip, "REST.csv").samples()).hasSize(9);
    assertThatThrownBy(() -> read(zip, "other"))
        .hasMessageContaining("--sheet: 't/part2.csv', 't/part10.csv'");
  }

  @Test
  void aNativeFileOrAWorkbookIsReadFromItsZip() throws IOException {
    byte[] nda = MadeUpFiles.nda(1000, 1, 2, 3);
    assertThat(read(zip(Map.of("a.nda", nda))).summary().format()).isEqualTo("neware-nda");
    byte[] both = zip(Map.of("a.nda", nda, "b.xls", xls()));
    assertThatThrownBy(() -> read(both)).hasMessageContaining("--sheet: 'a.nda', 'b.xls'");
    assertThat(read(both, "b.xls").samples()).hasSize(4);
  }

  @Test
  void aZipPastALimitIsRefused() throws IOException {
    byte[] blanks = new byte[60_000_000];
    Arrays.fill(blanks, (byte) '\n');
    byte[] bomb = zip(Map.of("a.csv", blanks), 9);
    assertThatThrownBy(() -> read(bomb)).hasMessageContaining("limit of 200 times");
    // The directory's last entry has its unpacked size 27 bytes before the end record's 22.
    ByteBuffer.wrap(bomb).order(ByteOrder.LITTLE_ENDIAN).putInt(bomb.length - 22 - 27, 1000);
    assertThatThrownBy(() -> read(bomb)).hasMessageContaining("damaged");
    byte[] nested = rows(0, 9);
    for (int depth = 0; depth < 5; depth++) {
      nested = zip(Map.of("a.zip", nested));
    }
    byte[] deep = nested;
    assertThatThrownBy(() -> read(deep)).hasMessageContaining("limit of 3 times over");
  }

  /** Arbin's way: a sheet of facts, records that run on over two sheets, and dates as cells. */
  private static byte[] xls() throws IOException {
    try (HSSFWorkbook book = new HSSFWorkbook()) {
      book.createInformationProperties();
      HSSFCellStyle date = book.createCellStyle();
      date.setDataFormat(book.createDataFormat().getFormat("dd.mm.yyyy hh:mm:ss"));
      book.createSheet("Info").createRow(3).createCell(1).setCellValue("Channel 7");
      for (int k = 0; k < 4; k += 2) {
        HSSFSheet sheet = book.createSheet("Channel_" + k);
        HSSFRow header = sheet.createRow(0);
        List.of("Test_Time(s)", "Date_Time", "Voltage(V)", "Current(A)")
            .forEach(
                text -> header.createCell(header.getPhysicalNumberOfCells()).setCellValue(text));
        for (int n = k; n < k + 2; n++) {
          HSSFRow row = sheet.createRow(1 + n);
          row.createCell(0).setCellValue(21_600 * n);
          row.createCell(1).setCellValue(45_425.5 + n / 4.0);
          row.getCell(1).setCellStyle(date);
          row.createCell(2).setCellValue(3.5 + n / 8.0);
          row.createCell(3).setCellFormula("1/4");
          row.getCell(3).setCellValue(0.25);
        }
      }
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      book.write(bytes);
      return bytes.toByteArray();
    }
  }

  @Test
  void anOldWorkbookIsReadAcrossItsSheets() throws IOException {
    Read file = read(xls());
    assertThat(file.samples())
        .extracting(Sample::voltageV)
        .containsExactly(3.5, 3.625, 3.75, 3.875);
    assertThat(file.last().currentA()).isEqualTo(0.25);
    assertThat(file.summary().startedAt()).isEqualTo(Instant.parse("2024-05-13T12:00:00Z"));
    assertThat(read(xls(), "channel_2").samples()).hasSize(2);
    assertThatThrownBy(() -> read(Arrays.copyOf(xls(), 2000))).hasMessageContaining("damaged");
  }
}
